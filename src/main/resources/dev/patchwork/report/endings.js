// When replicates have ended, and with what: survival curves and histograms.

/** Wilson's 95% interval for a share of so many. */
function shareInterval(share, runs) {
  const z2 = 1.96 ** 2 / runs;
  const half = Math.sqrt(z2 * share * (1 - share) + z2 * z2 / 4);
  return [Math.max(0, (share + z2 / 2 - half) / (1 + z2)), Math.min(1, (share + z2 / 2 + half) / (1 + z2))];
}

function chooseEnding(figure) {
  const trials = run.endings.trials;
  const chosen = figure.choice('Setting', trials.map((trial) => trial.label));
  return () => trials[chosen()];
}

function drawnReplicates(trial) {
  const which = trial.runs < trial.all ? `the first ${trial.runs} of ${trial.all}` : `all ${trial.runs}`;
  return `From ${which} replicates${trial.label && ` at ${trial.label}`}.`;
}

/** The corners [time, share] of a staircase, from pairs of a time and a count. */
function staircase(curve, trial, share) {
  const corners = [[onClock(0), share(0)]];
  for (let at = 0; at < curve.length; at += 2) {
    const time = onClock(curve[at]);
    corners.push([time, corners[corners.length - 1][1]], [time, share(curve[at + 1])]);
  }
  return [...corners, [onClock(trial.last), corners[corners.length - 1][1]]];
}

function survivalFigure() {
  const figure = new Figure('survival', 'How long replicates last', 380, true);
  const chosen = chooseEnding(figure);
  const scale = figure.choice('Scale', ['linear', 'logarithmic']);
  const outcomes = run.endings.outcomes;
  figure.compose = () => {
    const trial = chosen();
    const log = scale() === 1;
    const names = outcomes.length > 1 ? ['No outcome yet', ...outcomes] : [`Not yet ${outcomes[0]}`];
    const series = names.flatMap((name, n) => {
      const corners = staircase(trial.curves[n], trial, (count) => n ? count / trial.runs : 1 - count / trial.runs)
        .filter(([, share]) => !log || share > 0);
      const edges = corners.map(([time, share]) => [time, ...shareInterval(share, trial.runs)]);
      const color = n ? colour(n - 1) : INK;
      return [band(name, color, edges), line(name, color, corners)];
    });
    // The legend takes its look from the first series of a name.
    series.sort((a, b) => (a.type === 'custom') - (b.type === 'custom'));
    const y = upward('Share of replicates', log ? {type: 'log', max: 1} : {min: 0, max: 1});
    const more = outcomes.length > 1 ? ' Each outcome’s curve is the share that has ended in it so far.' : '';
    return {
      option: figure.plot(timeAxis(trial.last), y, series),
      caption: `${drawnReplicates(trial)} Bands are 95% Wilson intervals at each time.${more}`,
    };
  };
}

/** For a lower edge, a width and counts; `size` is the unit of the axis. */
function histogramOption(figure, title, bins, size) {
  const edge = (i) => (bins[0] + i * bins[1]) / size;
  const outline = [...bins.slice(2)]
    .flatMap((count, i) => [[edge(i), 0], [edge(i), count], [edge(i + 1), count], [edge(i + 1), 0]]);
  const series = {...line('', colour(0), outline, {width: 1}), areaStyle: {opacity: 0.45}};
  return figure.plot(across(title, {scale: true}), upward('Replicates', {minInterval: 1}), [series]);
}

function timesFigure() {
  const figure = new Figure('times', 'Time to an outcome', 380, true);
  const chosen = chooseEnding(figure);
  const outcome = figure.choice('Outcome', run.endings.outcomes);
  figure.compose = () => {
    const trial = chosen();
    const bins = trial.times[outcome() + 1];
    const count = bins.slice(2).reduce((sum, one) => sum + one, 0);
    const open = trial.runs - (trial.curves[0][trial.curves[0].length - 1] ?? 0);
    return {
      option: histogramOption(figure, timeTitle(), bins, clock.size),
      caption: `${drawnReplicates(trial)} ${count} ended as “${run.endings.outcomes[outcome()]}”.` +
        (open ? ` ${open} ended undecided, and are not shown.` : ''),
    };
  };
}

function finalValuesFigure() {
  const figure = new Figure('finals', 'Final values', 380, true);
  const chosen = chooseEnding(figure);
  const quantity = figure.choice('Show', run.endings.quantities);
  figure.compose = () => ({
    option: histogramOption(
      figure, `${clipped(run.endings.quantities[quantity()])} at the end`, chosen().finals[quantity()], 1),
    caption: drawnReplicates(chosen()),
  });
}

function endingFigures() {
  if (run.endings.outcomes.length > 0) {
    survivalFigure();
    timesFigure();
  }
  finalValuesFigure();
}
