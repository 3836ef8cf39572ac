// Puts the figures that apply on the page, the main result first.

function drawAll() {
  figures.forEach((figure) => figure.draw());
}

/** How one of many replicates ended says little, so that stays folded away. */
function patchFigures() {
  const parent = document.getElementById('figures');
  if (run.movie.alone || run.movie.times.length > 1 || !run.chances) {
    return new Player(parent);
  }
  const details = add(parent, 'details');
  add(details, 'summary', 'The patches at the end of the first replicate');
  details.addEventListener('toggle', () => {
    attempt('the patches', () => new Player(details));
    drawAll();
  }, {once: true});
  return null;
}

function buildPage() {
  run.remarks.forEach((remark) => add(document.getElementById('remarks'), 'li', remark));
  const timed = Boolean(run.movie || run.courses?.length || run.endings);
  if (timed && run.clocks.length > 1) {
    const units = run.clocks.map((one) => one.start === undefined ? one.unit : 'dates');
    const select = addSelect(document.getElementById('settings'), 'Show time in', units, () => {
      clock = run.clocks[select.selectedIndex];
      drawAll();
    });
  }
  const replicated = run.chances && (run.axes.length > 0 || isInvasion() || chance(0, 0).runs > 1);
  const movie = ['the patches', run.movie, patchFigures];
  const courses = ['the totals', run.courses?.length, courseFigures];
  const ends = ['the end states', run.axes.length > 0 && run.ends?.length, endFigures];
  const readouts = ['the observables and families', run.readouts, readoutFigures];
  const endings = ['the times and final values', run.endings?.trials.length, endingFigures];
  const rest = run.movie?.alone ? [movie, readouts, courses] : [readouts, courses, ends, endings, movie];
  for (const [part, applies, build] of [['the probabilities', replicated, chanceFigures], ...rest]) {
    if (applies) {
      attempt(part, build);
    }
  }
  drawAll();
  let width = document.body.clientWidth;
  window.addEventListener('resize', () => {
    if (width !== document.body.clientWidth) {
      width = document.body.clientWidth;
      drawAll();
    }
  });
}

buildPage();
