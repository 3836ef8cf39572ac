// Totals over time, the lottery's density and traits, and the phase plane.

const DASHED = {type: [7, 5], width: 1.6};
const TOTAL = run.patches > 1 ? `Total over ${run.patches} patches` : 'Count';

function columnOf(values, column, width = WIDTH) {
  return range(values.length / width).map((row) => values[row * width + column]);
}

/** Points [time, value]. */
function overTime(times, values, log = false) {
  return values.map((value, i) => [onClock(times[i]), onScale(value, log)]);
}

function endOf(course) {
  return course.times[course.times.length - 1];
}

function chooseCourse(figure, courses = run.courses) {
  const chosen = figure.choice('For', courses.map((course) => course.label));
  return () => courses[chosen()];
}

/** A column's mean, and its band if there are replicates. */
function meanSeries(course, column, name, color, log = false) {
  const width = course.means.length / course.times.length;
  const means = columnOf(course.means, column, width);
  const points = overTime(course.times, means, log);
  const deviations = columnOf(course.deviations, column, width);
  const floor = log ? -greatest(points.map((point) => -point[1]), -Infinity) : 0;
  const rows = deviations
      .map((sd, i) => [points[i][0], lowerEdge(points[i][1], sd, floor), points[i][1] + sd])
      .filter((row) => row.every(Number.isFinite));
  if (!run.sampled || points.length === 1) {
    return [dots(name, color, points), whiskers(name, color, rows)];
  }
  return [line(name, color, points), band(name, color, rows)];
}

function replicatesText(course) {
  const [first, last] = [course.runs[0], course.runs[course.runs.length - 1]];
  const place = course.label ? `For ${course.label}. ` : '';
  const sparse = run.sampled ? '' : 'Only the start and the end were sampled; set run.every for more. ';
  if (first === 1) {
    return place + sparse;
  }
  const dropped = ` One that has ended counts with its last state: ${last} run to the last time shown.`;
  return `${place}${sparse}The mean of ${first} replicates, ± one standard deviation ` +
      `(cut off at zero).${last < first ? dropped : ''} `;
}

function totalsFigure(half) {
  const title = run.lottery ? 'Abundances over time' : 'Totals over time';
  const figure = new Figure('totals', title, 420, half);
  const chosen = chooseCourse(figure);
  const scale = figure.choice('Scale', ['linear', 'logarithmic']);
  figure.compose = () => {
    const course = chosen();
    const log = scale() === 1;
    const series = run.columns.flatMap((name, c) => meanSeries(course, c, name, colour(c), log));
    if (course.limit) {
      run.columns.forEach((name, c) => {
        const points = overTime(course.limit.times, columnOf(course.limit.means, c), log);
        series.push(line(name, colour(c), points, DASHED));
      });
      series.push(line('Deterministic limit', INK, [], DASHED));
    }
    const y = upward(run.lottery ? 'Adults' : TOTAL, {type: log ? 'log' : 'value'});
    const limit = course.limit ? 'Dashed: the same model without chance. ' : '';
    const hint = run.columns.length > 1 ? 'Click a name in the legend to hide it.' : '';
    return {
      option: figure.plot(timeAxis(endOf(course)), y, series),
      caption: replicatesText(course) + limit + hint,
    };
  };
  if (run.forcing) {
    figure.controls.addEventListener('change', drawAll);
    forcingFigures(chosen);
  }
}

/** One column's course at each of a few sweep points. */
function comparisonFigure() {
  const figure = new Figure('comparison', 'Courses across the sweep', 420, true);
  const column = figure.choice('Show', [...run.columns, ...TRAITS]);
  figure.compose = () => {
    const series = run.courses.map((course, i) =>
      line(course.label, colour(i), overTime(course.times, columnOf(course.means, column()))));
    const y = upward([...run.columns, ...TRAITS][column()]);
    return {
      option: figure.plot(timeAxis(greatest(run.courses.map(endOf))), y, series),
      caption: run.courses[0].runs[0] > 1 ? 'Means over all replicates, the ended ones at their last state.' : '',
    };
  };
}

/** The competitors' sum, or the share of each in it. */
function mixtureFigure() {
  const figure = new Figure('mixture', 'The types together', 420, true);
  const chosen = chooseCourse(figure);
  const view = figure.choice('Show', ['their sum', 'their shares']);
  const sum = clipped(run.types.map((type) => run.columns[type]).join(' + '));
  const curves = ({times, means}, style) => {
    const counts = run.types.map((type) => columnOf(means, type));
    const sums = range(times.length).map((i) => counts.reduce((total, one) => total + one[i], 0));
    const share = (type, k) =>
      line(run.columns[type], colour(type), overTime(times, counts[k].map((n, i) => n / sums[i])), style);
    return view() === 0 ? [line(sum, INK, overTime(times, sums), style)] : run.types.map(share);
  };
  figure.compose = () => {
    const course = chosen();
    const limit = course.limit ? [...curves(course.limit, DASHED), line('Deterministic limit', INK, [], DASHED)] : [];
    const y = view() === 0 ? upward(TOTAL, {scale: true}) : upward(`Share in ${sum}`, {min: 0, max: 1});
    return {
      option: figure.plot(timeAxis(endOf(course)), y, [...curves(course, {}), ...limit]),
      caption: (course.label && `For ${course.label}. `) + (course.runs[0] > 1 ? 'From the mean totals.' : ''),
    };
  };
}

function densityFigure() {
  const figure = new Figure('density', 'Density', 420, true);
  const chosen = chooseCourse(figure);
  figure.compose = () => {
    const series = meanSeries(chosen(), WIDTH - 1, 'All types', INK);
    const y = upward(TRAITS[3], {min: 0, max: 1});
    return {
      option: figure.plot(timeAxis(endOf(chosen())), y, series),
      caption: `${replicatesText(chosen())}The share of the territories that are occupied.`,
    };
  };
}

function traitsFigure() {
  const figure = new Figure('traits', 'Mean traits', 420, true);
  const chosen = chooseCourse(figure);
  const view = figure.choice('Show', ['change of all three', ...TRAITS.slice(0, 3)]);
  const first = run.columns.length;
  figure.compose = () => {
    const course = chosen();
    const relative = (trait) => {
      const means = columnOf(course.means, first + trait);
      const points = overTime(course.times, means.map((mean) => mean / means[0]));
      const name = TRAITS[trait].replace('Mean ', '');
      // Traits that do not change lie on top of each other, so each has its own dashes.
      const type = ['solid', [9, 4], [2, 3]][trait];
      return run.sampled ? line(name, colour(trait), points, {type}) : dots(name, colour(trait), points);
    };
    const trait = view() - 1;
    const series = trait < 0 ?
      range(3).map(relative) :
      meanSeries(course, first + trait, TRAITS[trait], colour(trait));
    const y = upward(trait < 0 ? 'Mean trait ÷ its value at the start' : TRAITS[trait], {scale: true});
    return {
      option: figure.plot(timeAxis(endOf(course)), y, series),
      caption: `${trait < 0 ? '' : replicatesText(course)}Traits are averaged over all adults.`,
    };
  };
}

function phaseFigure() {
  const figure = new Figure('phase', 'Phase plane', 420, true);
  const chosen = chooseCourse(figure);
  const [x, y] = run.types.length === 2 ? run.types : [0, 1];
  const path = (values) => {
    const ys = columnOf(values, y);
    return columnOf(values, x).map((value, i) => [value / run.patches, ys[i] / run.patches]);
  };
  figure.compose = () => {
    const course = chosen();
    const replicated = course.runs[0] > 1;
    const points = path(course.means);
    const series = [line(replicated ? 'Mean' : 'Run', colour(5), points, {width: 1.6})];
    if (replicated) {
      series.push(line('First replicate', colour(4), path(course.first), {width: 1}));
    }
    if (course.limit) {
      series.push(line('Deterministic limit', INK, path(course.limit.means), DASHED));
    }
    if (course.manifold) {
      const curve = range(course.manifold.length / 2)
          .map((i) => [course.manifold[2 * i], course.manifold[2 * i + 1]]);
      series.push({...line('Slow manifold', '#c3c9cf', curve, {width: 5}), z: 1});
    }
    series.push(
        dots('Start', INK, [points[0]], {symbol: 'emptyCircle'}),
        dots('End', INK, [points[points.length - 1]]));
    const per = run.patches > 1 ? ' per patch' : '';
    const manifold = 'The slow manifold is where one well-mixed patch settles for each mixture of the two.';
    return {
      option: figure.plot(across(run.columns[x] + per), upward(run.columns[y] + per), series),
      caption: (course.label && `For ${course.label}. `) + (course.manifold ? manifold : ''),
    };
  };
}

function traitsChange() {
  return run.courses.some((course) => range(3).some((trait) => {
    const means = columnOf(course.means, run.columns.length + trait);
    return means.some((mean) => Math.abs(mean - means[0]) > 1e-6 * means[0]);
  }));
}

function courseFigures() {
  const moves = run.sampled && run.courses[0].times.length > 2;
  const phase = moves && (run.types.length === 2 || run.columns.length === 2);
  totalsFigure(!run.forcing && (phase || run.lottery || (moves && run.types.length > 1)));
  if (run.lottery && traitsChange()) {
    traitsFigure();
  }
  if (phase) {
    phaseFigure();
  }
  if (run.lottery) {
    densityFigure();
  } else if (moves && run.types.length > 1) {
    mixtureFigure();
  }
  if (run.courses.length > 1 && run.courses.length <= 8) {
    comparisonFigure();
  }
}
