// Outcomes and invasion probabilities, with their intervals and theory.

const RARE = Boolean(run.chances?.rare);
const INTERVALS = RARE
  ? 'Estimated by multilevel splitting. Bars are 95% intervals from independent repeats.'
  : 'Bars are 95% Clopper–Pearson intervals.';
const MOST_TABLE_ROWS = 1000;

function isInvasion() {
  return run.chances.pairs.length > 0;
}

/** A row of outcomes.csv or invasion.csv, or null if the point is unfinished. */
function chance(point, name) {
  const at = 5 * (point * run.chances.names.length + name);
  if (at >= run.chances.rows.length) {
    return null;
  }
  const [count, runs, low, high, extra] = run.chances.rows.subarray(at, at + 5);
  return {count, runs, low, high, extra, value: count / runs, theory: isInvasion() ? extra : NaN};
}

/** The names to draw: all but an "undecided" that never happened. */
function drawnNames() {
  const {names, rows} = run.chances;
  const happened = rows.some((value, i) => i % (5 * names.length) === 5 * names.length - 5 && value > 0);
  return isInvasion() || happened ? names : names.slice(0, -1);
}

function chanceTable(figure, open) {
  const {names, rows} = run.chances;
  const details = add(figure.root, 'details', '', {open});
  const count = Math.min(MOST_TABLE_ROWS, rows.length / 5);
  add(details, 'summary', count < rows.length / 5 ? `The first ${count} rows` : 'The numbers');
  const unit = run.clocks[run.clocks.length - 1].unit;
  const last = isInvasion() ? 'Theory' : `Mean time${unit && ` (${unit})`}`;
  const header = [isInvasion() ? 'Invasion' : 'Outcome', 'Count',
    RARE ? 'Repeats' : 'Runs', 'Probability', '95% interval', last];
  addTable(details, [...run.axes.map((one) => one.name), ...header], range(count).map((row) => {
    const point = Math.floor(row / names.length);
    const found = chance(point, row % names.length);
    return [
      ...valuesAt(point).map((value) => brief(value, 6)),
      names[row % names.length],
      RARE ? '–' : full(found.count),
      full(found.runs),
      brief(found.value, 6),
      `${brief(found.low)} to ${brief(found.high)}`,
      brief(found.extra),
    ];
  }));
}

/** The probabilities of a run without a sweep. */
function estimatesFigure(title, yTitle) {
  const figure = new Figure('chances', title, 380, true);
  const names = drawnNames();
  const place = (value) => RARE ? exponent(value) : value;
  figure.compose = () => {
    const rows = names.map((name, n) => chance(0, n));
    const series = [
      dots('Simulation', colour(0), rows.map((row, n) => [n, place(row.value)]), {symbolSize: 11}),
      whiskers('Simulation', colour(0), rows.map((row, n) => [n, place(row.low), place(row.high)])
        .filter((bar) => bar.every(Number.isFinite))),
    ];
    const predicted = rows.some((row) => Number.isFinite(row.theory));
    if (predicted) {
      const look = {symbol: 'diamond', symbolSize: 13, symbolOffset: [18, 0]};
      series.push(dots('Theory', colour(1), rows.map((row, n) => [n, place(row.theory)]), look));
    }
    const x = namesAxis(figure, isInvasion() ? '' : 'Outcome', names);
    const none = isInvasion() && !predicted ? ' Theory gives no value here; “patchwork theory” says more.' : '';
    const y = RARE ? exponentAxis(yTitle) : upward(yTitle, {min: 0});
    return {option: figure.plot(x, y, series), caption: INTERVALS + none};
  };
  return figure;
}

/** Each two types once, as the rows in which they invade each other. */
function contests() {
  const pairs = run.chances.pairs;
  return pairs.map(([one, other], forth) => {
    const back = pairs.findIndex((pair) => pair[0] === other && pair[1] === one);
    return {one, other, forth, back};
  }).filter((contest) => contest.forth < contest.back);
}

/** The first type's lead at a point, and whether the two intervals overlap. */
function lead(point, contest) {
  const [forth, back] = [chance(point, contest.forth), chance(point, contest.back)];
  return forth && {value: forth.value - back.value, open: forth.low <= back.high && back.low <= forth.high};
}

function criticalLines(contest, name, style = {}) {
  return (run.critical?.surfaces ?? [])
      .filter(({pair}) => pair[0] === contest.one && pair[1] === contest.other)
      .map((surface) => {
        const setting = surface.spatial ? ', rare migration' : ', one patch';
        const color = run.patches === 1 || surface.spatial ? '#000' : '#6b757f';
        return line(name + (run.patches > 1 ? setting : ''), color, zeroLine(surface), {width: 2.5, ...style});
      })
      .filter((series) => series.data.length > 0);
}

function criticalText(lines) {
  const absent = run.axes.length === 2 ? 'Theory gives no critical line in this range.' : '';
  return lines.length ? 'On a line, theory makes two types equally fit.' : absent;
}

function differenceMap() {
  const figure = new Figure('difference', 'Which type is fitter', 460, true);
  const all = contests();
  const chosen = figure.choice('Pair', all.map(({one, other}) => `${one} and ${other}`));
  const rest = chooseRest(figure, 2);
  figure.compose = () => {
    const contest = all[chosen()];
    const cell = (point) => {
      const found = lead(point, contest);
      return found && {...found, tip: `difference ${brief(found.value)}`};
    };
    const lines = criticalLines(contest, 'Critical line');
    const {option, values} = heatMap(figure, rest().indices, cell, lines, 100);
    const most = greatest(values.map(Math.abs)) || 1;
    const {one, other} = contest;
    const title = `P(${one} invades ${other}) − P(${other} invades ${one})`;
    return {
      option: {...option, ...colourBar(-most, most, ['#b35806', '#f1a340', PALE, '#67a9cf', '#0b5a94'], title)},
      caption: `${rest().text}${one} is fitter in the blue cells and ${other} in the orange ones. ` +
          `A dot marks a cell whose two 95% intervals overlap. ${criticalText(lines)}`,
    };
  };
}

/** Three types from the fittest down, or the cycle in which they beat each other. */
function ranking(point, all) {
  const leads = all.map((contest) => lead(point, contest));
  if (!leads[0]) {
    return null;
  }
  const wins = all.map(({one, other}, i) => leads[i].value > 0 ? [one, other] : [other, one]);
  const types = [...new Set(all.flatMap(({one, other}) => [one, other]))];
  const score = (type) => wins.filter(([winner]) => winner === type).length;
  const beaten = (type) => wins.find(([winner]) => winner === type)[1];
  const order = types.every((type) => score(type) === 1) ?
    `Cycle ${[types[0], beaten(types[0]), beaten(beaten(types[0])), types[0]].join(' > ')}` :
    [...types].sort((a, b) => score(b) - score(a)).join(' > ');
  const tied = leads.some((found) => found.value === 0);
  // Each of the three contests gives one bit, so that a ranking always has the same colour.
  const code = leads.reduce((bits, found) => 2 * bits + (found.value > 0 ? 1 : 0), 0);
  const tip = tied ? 'Tie' : order;
  const text = tip.startsWith('Cycle ') ? 'Cycle' : tip.replaceAll(' ', '');
  return {value: tied ? 8 : code, tip, text, open: leads.some((found) => found.open)};
}

function rankingMap() {
  // Paul Tol's light scheme.
  const colours =
    ['#44bb99', '#bbcc33', '#ffaabb', '#eedd88', '#aaaa00', '#ee8866', '#99ddff', '#77aadd', '#dddddd'];
  const figure = new Figure('ranking', 'Ranking of the three types', 460, true);
  const all = contests();
  const rest = chooseRest(figure, 2);
  figure.compose = () => {
    const seen = new Map();
    const cell = (point) => ranking(point, all);
    range(run.chances.rows.length / 30).map(cell).forEach((found) => seen.set(found.value, found.tip));
    const keys = [...seen].sort().map(([code, name]) => dots(name, colours[code], [], {symbol: 'rect'}));
    const lines = all.flatMap((contest, i) =>
      criticalLines(contest, `${contest.one} = ${contest.other}`, {type: ['solid', [7, 4], [2, 3]][i]}));
    const {option} = heatMap(figure, rest().indices, cell, [...keys, ...lines], 28);
    const pieces = colours.map((color, value) => ({value, color}));
    return {
      option: {...option, visualMap: {type: 'piecewise', show: false, seriesIndex: 0, dimension: 2, pieces}},
      caption: `${rest().text}A > B means that A invades B more often than B invades A. A dot marks a ` +
          `cell where the 95% intervals of some pair overlap, so its ranking is uncertain. ${criticalText(lines)}`,
    };
  };
}

function chanceFigures() {
  const title = isInvasion() ? 'Invasion probabilities' : 'Outcomes';
  const yTitle = isInvasion() ? 'Probability that one mutant takes over' : 'Probability';
  if (run.axes.length === 0) {
    chanceTable(estimatesFigure(title, yTitle), true);
    return;
  }
  if (run.axes.length > 1 && isInvasion()) {
    if (contests().length === 3) {
      rankingMap();
    }
    differenceMap();
  } else if (run.axes.length > 1) {
    quantityMap('outcome-map', 'Outcomes over two parameters', drawnNames(),
        (name) => `Probability of ${name}`, (point, name) => chance(point, name)?.value);
  }
  const figure = curvesFigure('chances', title, yTitle, drawnNames(), chance, INTERVALS);
  chanceTable(figure, run.axes.length === 1);
}
