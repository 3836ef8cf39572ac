// Curves along one swept parameter, and maps over two.

const MARKS = ['circle', 'rect', 'triangle', 'diamond'];
const MOST_MARKED = 60;

/** The indices of an axis's values, in ascending order of value. */
function ascending(axisIndex) {
  const values = run.axes[axisIndex].values;
  return range(values.length).sort((a, b) => values[a] - values[b]);
}

/** The sweep point with these indices along the axes; the last axis changes fastest. */
function pointAt(indices) {
  return indices.reduce((point, index, a) => point * run.axes[a].length + index, 0);
}

function valuesAt(point) {
  let rest = point;
  return [...run.axes].reverse().map((one) => {
    const value = one.values[rest % one.length];
    rest = Math.floor(rest / one.length);
    return value;
  }).reverse();
}

/** Lets the reader fix every axis but the first few; gives their indices and a text. */
function chooseRest(figure, free) {
  const rest = run.axes.slice(free);
  const choices = rest.map((one) => figure.choice(one.name, [...one.values].map((v) => brief(v, 6))));
  return () => {
    const indices = choices.map((choice) => choice());
    const parts = rest.map((one, a) => `${one.name} = ${brief(one.values[indices[a]], 6)}`);
    return {indices, text: parts.length ? `At ${parts.join(', ')}. ` : ''};
  };
}

/**
 * The axis, and where a value lies on it. For values that are spread over decades it shows their
 * logarithms, since rates can be too small for ECharts' own logarithmic axis.
 */
function parameterAxis() {
  const sorted = ascending(0).map((i) => run.axes[0].values[i]);
  const [low, middle, high] = [0, sorted.length >> 1, sorted.length - 1].map((i) => sorted[i]);
  const log = low > 0 && high >= 20 * low && middle < high / 2.5;
  const xAxis = across(run.axes[0].name, {scale: true, minInterval: log ? 1 : 0});
  if (log) {
    xAxis.axisLabel.formatter = (exponent) => brief(10 ** exponent);
  }
  return {xAxis, place: (value) => log ? Math.log10(value) : value};
}

/**
 * Curves against the first swept parameter. For a point and the index of a name, `estimate` gives
 * {value, low, high, theory}, or null if the point is unfinished.
 */
function curvesFigure(id, title, yTitle, names, estimate, caption) {
  const figure = new Figure(id, title, 420, true);
  const rest = chooseRest(figure, 1);
  const scale = figure.choice('Scale', ['linear', 'logarithmic']);
  const tiny = id === 'chances' && run.chances.rare;
  if (tiny) {
    figure.controls.lastChild.querySelector('select').selectedIndex = 1;
  }
  figure.compose = () => {
    const log = scale() === 1;
    const shown = (value) => log && tiny ? exponent(value) : onScale(value, log);
    const {xAxis, place} = parameterAxis();
    let predicted = false;
    const series = names.flatMap((name, n) => {
      const rows = ascending(0)
          .map((i) => [place(run.axes[0].values[i]), estimate(pointAt([i, ...rest().indices]), n)])
          .filter(([, found]) => found);
      const values = rows.map(([x, found]) => ({value: [x, shown(found.value)], tip: full(found.value)}));
      const theory = rows.map(([x, found]) => [x, shown(found.theory)]);
      const bars = rows.map(([x, found]) => [x, shown(found.low), shown(found.high)])
          .filter((row) => row.every(Number.isFinite));
      const hasTheory = theory.some((point) => Number.isFinite(point[1]));
      predicted = predicted || hasTheory;
      const curve = line(name, colour(n), values, {width: 1.2});
      const measured = rows.length > MOST_MARKED ?
        [curve, band(name, colour(n), bars)] :
        [
          dots(name, colour(n), values, {symbol: MARKS[n % MARKS.length]}),
          whiskers(name, colour(n), bars),
          ...hasTheory ? [] : [curve],
        ];
      return [...measured, line(name, colour(n), theory, DASHED)];
    });
    if (predicted) {
      series.push(line('Theory', INK, [], DASHED));
    }
    const y = log && tiny ? exponentAxis(yTitle) : upward(yTitle, {type: log ? 'log' : 'value'});
    return {option: figure.plot(xAxis, y, series), caption: rest().text + caption};
  };
  return figure;
}

/**
 * A heat map over the first two swept parameters, whose values are evenly spaced by rank. For a
 * point, `cell` gives {value, tip, text, open}, or null; `more` are series drawn in ranks.
 */
function heatMap(figure, rest, cell, more, right) {
  const [xs, ys] = [ascending(0), ascending(1)];
  const cells = xs.flatMap((i, x) => ys.flatMap((j, y) => {
    const point = pointAt([i, j, ...rest]);
    const found = cell(point);
    if (!found) {
      return [];
    }
    const place = valuesAt(point).map((value, a) => `${run.axes[a].name} = ${brief(value, 6)}`);
    return [{...found, value: [x, y, found.value], tip: `${place.join(', ')}\n${found.tip}`}];
  }));
  const open = cells.filter((one) => one.open).map((one) => one.value.slice(0, 2));
  const symbolSize = Math.max(1, Math.min(4, 120 / Math.max(xs.length, ys.length)));
  const marks = open.length ? [dots('Intervals overlap', '#4d5862', open, {symbolSize})] : [];
  const sides = (make, a, order) => {
    const side = make(run.axes[a].name, {type: 'category', data: order.map((i) => run.axes[a].values[i])});
    side.axisLabel.formatter = (value) => brief(+value, 3);
    side.axisLabel.interval = order.length > 12 ? Math.ceil(order.length / 6) - 1 : 'auto';
    return [side, {type: 'value', show: false, min: -0.5, max: order.length - 0.5}];
  };
  const room = (figure.chart.getWidth() - 90 - right) / xs.length;
  const label = {
    show: ys.length <= 8 && cells.every((one) => one.text && 8 * one.text.length < room),
    fontSize: room < 70 ? 10 : 13,
    position: open.length ? 'insideTop' : 'inside',
    formatter: (one) => one.data.text ?? '',
  };
  const series = [
    {type: 'heatmap', data: cells, progressive: 0, label},
    ...[...more, ...marks].map((one) => ({...one, xAxisIndex: 1, yAxisIndex: 1, silent: true, z: 5})),
  ];
  const option = figure.plot(sides(across, 0, xs), sides(upward, 1, ys), series, right);
  return {option, values: cells.map((one) => one.value[2])};
}

/** A map of one of several quantities; `value` gives it for a point and its index, or NaN. */
function quantityMap(id, title, names, barTitle, value) {
  const figure = new Figure(id, title, 420, true);
  const chosen = figure.choice('Show', names);
  const rest = chooseRest(figure, 2);
  figure.compose = () => {
    const cell = (point) => {
      const found = value(point, chosen());
      return Number.isFinite(found) ? {value: found, tip: full(found), text: brief(found, 3)} : null;
    };
    const {option, values} = heatMap(figure, rest().indices, cell, [], 100);
    const low = values.length ? -greatest(values.map((v) => -v), -Infinity) : 0;
    const high = greatest(values, low);
    const bar = colourBar(low, high > low ? high : low + 1, VIRIDIS, barTitle(clipped(names[chosen()])));
    return {option: {...option, ...bar}, caption: rest().text};
  };
}

/** Where a surface of theory crosses zero, by marching squares, as segments in ranks. */
function zeroLine(surface) {
  const ranks = (nodes, a) => {
    const sorted = ascending(a).map((i) => run.axes[a].values[i]);
    return nodes.map((node) => sorted.indexOf(node));
  };
  const [xs, ys] = [ranks(run.critical.xs, 0), ranks(run.critical.ys, 1)];
  const node = (i, j) => [xs[i], ys[j], surface.advantages[i * ys.length + j]];
  const points = [];
  for (let i = 0; i + 1 < xs.length; i++) {
    for (let j = 0; j + 1 < ys.length; j++) {
      const corners = [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)];
      const crossings = corners.flatMap((from, k) => {
        const to = corners[(k + 1) % 4];
        const share = from[2] / (from[2] - to[2]);
        const crosses = Number.isFinite(share) && (from[2] > 1e-6) !== (to[2] > 1e-6);
        return crosses ? [[0, 1].map((d) => from[d] + share * (to[d] - from[d]))] : [];
      });
      for (let k = 0; k + 1 < crossings.length; k += 2) {
        points.push(crossings[k], crossings[k + 1], [NaN, NaN]);
      }
    }
  }
  return points;
}

/** How the totals ended, across a sweep that has no outcomes. */
function endFigures() {
  const end = (point, column) => {
    const at = 2 * (point * WIDTH + column);
    const [value, sd] = [run.ends[at], run.ends[at + 1]];
    const low = lowerEdge(value, sd);
    return at < run.ends.length ? {value, low, high: value + sd, theory: NaN} : null;
  };
  if (run.axes.length > 1) {
    quantityMap('end-map', 'End state over two parameters', [...run.columns, ...TRAITS],
        (name) => `${name} at the end`, (point, column) => end(point, column)?.value);
  }
  const caption = Number.isNaN(run.ends[1]) ? '' : 'Means over replicates, ± one standard deviation.';
  curvesFigure('ends', 'End state across the sweep', `${TOTAL} at the end`, run.columns, end, caption);
}
