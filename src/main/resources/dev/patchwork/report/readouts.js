// The observables over time, and each family as a heat map of its index against time.

/** Darkens early, since a family that starts as one member soon spreads over many. */
const DENSITY = ['#ffffff', '#9ecae1', '#4292c6', '#2171b5', '#08519c', '#084083', '#08306b', '#051f47'];

function observablesFigure() {
  const {observables, courses} = run.readouts;
  const figure = new Figure('observables', 'Observables over time', 420, true);
  const chosen = chooseCourse(figure, courses);
  const view = figure.choice('Show', observables.length > 1 ? [...observables, 'all together'] : observables);
  figure.compose = () => {
    const shown = view() < observables.length ? [view()] : range(observables.length);
    const series = shown.flatMap((c) => meanSeries(chosen(), c, observables[c], colour(c)));
    const y = upward(shown.length === 1 ? clipped(observables[shown[0]]) : 'Value', {scale: true});
    return {
      option: figure.plot(timeAxis(endOf(chosen())), y, series),
      caption: `${replicatesText(chosen())}Where an observable is undefined, it is left out.`,
    };
  };
}

/** Where a value of the index lies among the bands, or NaN if they are not in order. */
function bandOf(centres, value) {
  const rising = centres.every((centre, i) => i === 0 || centre > centres[i - 1]);
  const upper = Math.min(centres.length - 1, Math.max(1, centres.filter((centre) => centre < value).length));
  return rising ? upper - 1 + (value - centres[upper - 1]) / (centres[upper] - centres[upper - 1]) : NaN;
}

/** A cell for each sample and band, which reaches halfway to the next samples. */
function familyCells(family, course, shares) {
  const times = [...course.times].map(onClock);
  return times.flatMap((time, row) => {
    const at = row * run.readouts.width + family.first + 1;
    const counts = [...course.means.subarray(at, at + family.labels.length)];
    const scale = shares ? counts.reduce((sum, count) => sum + count, 0) : 1;
    const edges = [-1, 1].map((side) => (time + (times[row + side] ?? time)) / 2);
    const cell = (count, band) => ({
      value: [time, band, count / scale, ...edges],
      tip: `${family.index} = ${family.labels[band]}: ${full(count / scale)}`,
    });
    return counts.map(cell).filter((one) => one.value[2] > 0);
  });
}

function familyFigure(family, number) {
  const figure = new Figure(`family-${number}`, `${family.name} over time`, 420, true);
  const chosen = chooseCourse(figure, run.readouts.courses);
  const view = figure.choice('Show', ['shares', 'counts']);
  const renderItem = (item, api) => {
    const [x, y] = api.coord([api.value(3), api.value(1) + 0.5]).map(Math.floor);
    const [right, bottom] = api.coord([api.value(4), api.value(1) - 0.5]).map(Math.ceil);
    return {type: 'rect', shape: {x, y, width: right - x, height: bottom - y}, style: {fill: api.visual('color')}};
  };
  figure.compose = () => {
    const course = chosen();
    const data = familyCells(family, course, view() === 0);
    const places = columnOf(course.means, family.first, run.readouts.width)
        .map((mean) => bandOf(family.centres, mean));
    const mean = line(`Mean ${family.index}`, colour(5), overTime(course.times, places));
    const cells = {type: 'custom', data, renderItem, clip: true, progressive: 0, encode: {x: 0, y: 1}};
    const bands = family.labels.length;
    const y = upward(family.index, {min: -1, max: bands, interval: Math.ceil(bands / 12), axisTick: {show: false}});
    y.axisLabel.formatter = (band) => clipped(family.labels[band] ?? '');
    const series = places.some(Number.isFinite) ? [cells, mean] : [cells];
    const bar = colourBar(0, greatest(data.map((cell) => cell.value[2])) || 1, DENSITY, view() === 0 ? 'Share' : TOTAL);
    const replicates = course.runs[0] > 1 ? `From the mean totals of ${course.runs[0]} replicates. ` : '';
    const sparse = run.sampled ? '' : 'Set run.every for more samples.';
    return {
      option: {...figure.plot(timeAxis(endOf(course)), y, series, 100), ...bar},
      caption: (course.label && `For ${course.label}. `) + replicates + sparse,
    };
  };
}

function observableEndsFigure() {
  const {observables, ends, width} = run.readouts;
  const end = (point, column) => {
    const at = 2 * (point * width + column);
    const [value, sd] = [ends[at], ends[at + 1]];
    return at < ends.length ? {value, low: lowerEdge(value, sd), high: value + sd, theory: NaN} : null;
  };
  const caption = Number.isNaN(ends[1]) ? '' : 'Means over replicates, ± one standard deviation.';
  curvesFigure('observable-ends', 'Observables across the sweep', 'Value at the end', observables, end, caption);
}

function readoutFigures() {
  const {observables, families, courses, ends} = run.readouts;
  if (courses.length > 0) {
    families.forEach(familyFigure);
  }
  if (observables.length > 0 && courses.length > 0) {
    observablesFigure();
  }
  if (observables.length > 0 && run.axes.length > 0 && ends.length > 0) {
    observableEndsFigure();
  }
}
