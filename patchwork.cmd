@echo off
rem Builds the jar when it is missing or stale, then runs it. JAVA_OPTS is passed on.
rem There are no bracketed blocks here, since a bracket in a path would end them.
setlocal DisableDelayedExpansion
set "PATCHWORK_ROOT=%~dp0"
set "PATCHWORK_BUILT=%~dp0target\patchwork.jar"
set "PATCHWORK_JAVA=java"
if defined JAVA_HOME set "PATCHWORK_JAVA=%JAVA_HOME:"=%\bin\java"

if not exist "%PATCHWORK_BUILT%" goto build
rem Batch files cannot compare times. If PowerShell cannot either, the jar counts as stale.
call powershell -NoProfile -NonInteractive -Command "$ErrorActionPreference = 'Stop'; Set-Location -LiteralPath $env:PATCHWORK_ROOT; $built = (Get-Item target/patchwork.jar).LastWriteTimeUtc; $folders = 'src/main/java', 'src/main/resources', 'src/main/filtered', 'scenarios'; foreach ($source in @(Get-Item ($folders + 'pom.xml' + 'application.conf')) + @(Get-ChildItem -Recurse $folders)) { if ($source.LastWriteTimeUtc -gt $built) { exit 1 } }" <nul >nul 2>&1
if "%errorlevel%"=="0" goto run

:build
echo Building Patchwork... 1>&2
call mvn -B -q -Dquick -Dmaven.test.skip -f "%PATCHWORK_ROOT%pom.xml" package <nul 1>&2
if "%errorlevel%"=="0" goto run
echo error: the build failed; it needs a JDK 17 or later and Maven 1>&2
exit /b 1

:run
rem Among thousands of actors the default collector takes a third of the time. Java allows only one.
set given=- %JAVA_OPTS% %JAVA_TOOL_OPTIONS% %JDK_JAVA_OPTIONS% %_JAVA_OPTIONS%
set "given=%given:"=%"
set "rest=%given:GC=%"
set "rest=%rest:@=%"
set "rest=%rest:Flags=%"
set "rest=%rest:OptionsFile=%"
set "rest=%rest:AggressiveHeap=%"
set "collector="
if "%rest%"=="%given%" set "collector=-XX:+UseParallelGC"

"%PATCHWORK_JAVA%" %collector% %JAVA_OPTS% -jar "%PATCHWORK_BUILT%" %*
exit /b %errorlevel%
