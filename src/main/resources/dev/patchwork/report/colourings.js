// The ways to colour the patches.

const EMPTY = '#3a4149';
const MIXED = '#e9e4d8';
const SHADES = 128;

function shader(colours) {
  const shades = range(SHADES + 1).map((k) => echarts.color.lerp(k / SHADES, colours));
  return (share) => shades[Math.round(SHADES * Math.max(0, Math.min(1, share)))] ?? EMPTY;
}

/** The key's entry for patches without any of the types, if the movie has one. */
function emptyKey() {
  for (const values of run.movie.frames) {
    for (let at = 0; at < values.length; at += run.columns.length) {
      if (run.types.every((type) => values[at + type] <= 0)) {
        return [['Empty', EMPTY]];
      }
    }
  }
  return [];
}

// A colouring's `prepare` gives the key's entries, a colour bar, and `paint`, which takes a frame
// and the offset of a cell's values in it. One that is `layered` takes the frame's layers instead.

function byShare(type) {
  const name = `Share of ${run.columns[type]}`;
  const others = run.types.filter((other) => other !== type);
  const colours = others.length === 1 ? [colour(others[0]), PALE, colour(type)] : VIRIDIS;
  const shade = shader(colours);
  const sum = (values, at) => run.types.reduce((total, t) => total + values[at + t], 0);
  const among = run.types.map((t) => run.columns[t]).join(' + ');
  const prepare = () => ({
    keys: emptyKey(),
    bar: colourBar(0, 1, colours, `${name} in ${clipped(among)}`),
    paint: (values, at) => shade(values[at + type] / sum(values, at)),
  });
  return {name, prepare};
}

function byPurity() {
  const paint = (values, at) => {
    const present = run.types.filter((type) => values[at + type] > 0);
    return present.length === 1 ? colour(present[0]) : (present.length ? MIXED : EMPTY);
  };
  const pure = run.types.map((type) => [`Only ${run.columns[type]}`, colour(type)]);
  const prepare = () => ({keys: [...pure, ['Mixed', MIXED], ...emptyKey()], bar: {}, paint});
  return {name: 'Pure and mixed patches', prepare};
}

function byColumn(name, column) {
  const prepare = () => {
    let [low, high] = [0, 0];
    for (const values of run.movie.frames) {
      for (let at = column; at < values.length; at += run.columns.length) {
        low = Number.isFinite(values[at]) ? Math.min(low, values[at]) : low;
        high = Number.isFinite(values[at]) ? Math.max(high, values[at]) : high;
      }
    }
    high = high > low ? high : low + 1;
    const shade = shader(VIRIDIS);
    const paint = (values, at) => shade((values[at + column] - low) / (high - low));
    return {keys: [], bar: colourBar(low, high, VIRIDIS, `${name} per patch`), paint};
  };
  return {name, prepare};
}

/** A formula or a mean, which is undefined in some patches. */
function byLayer({name, labels}, layer) {
  const prepare = () => {
    const width = run.movie.layers.length;
    const counts = labels.map(() => 0);
    let [low, high, gaps] = [Infinity, -Infinity, false];
    for (const values of run.movie.layerFrames) {
      for (let at = layer; at < values.length; at += width) {
        const defined = Number.isFinite(values[at]);
        [low, high] = defined ? [Math.min(low, values[at]), Math.max(high, values[at])] : [low, high];
        gaps = gaps || !defined;
        if (defined && labels.length > 0) {
          counts[values[at]]++;
        }
      }
    }
    if (labels.length > 0) {
      return byLabel(labels, counts, layer, gaps);
    }
    low = low <= high ? low : 0;
    high = high > low ? high : low + 1;
    const shade = shader(VIRIDIS);
    const paint = (values, at) =>
      Number.isFinite(values[at + layer]) ? shade((values[at + layer] - low) / (high - low)) : EMPTY;
    return {keys: gaps ? [['Undefined', EMPTY]] : [], bar: colourBar(low, high, VIRIDIS, clipped(name)), paint};
  };
  return {name, prepare, layered: true};
}

/** The labels that are met most often get a colour each. Black would pass for an empty patch. */
function byLabel(labels, counts, layer, gaps) {
  const palette = PALETTE.filter((one) => one !== '#000000');
  const met = range(labels.length).filter((i) => counts[i] > 0).sort((a, b) => counts[b] - counts[a]);
  const chosen = met.slice(0, palette.length).sort((a, b) => a - b);
  const colours = new Map(chosen.map((label, i) => [label, palette[i]]));
  const keys = [
    ...chosen.map((label, i) => [labels[label], palette[i]]),
    ...met.length > chosen.length ? [['Another', MIXED]] : [],
    ...gaps ? [['Empty', EMPTY]] : [],
  ];
  const paint = (values, at) => Number.isNaN(values[at + layer]) ? EMPTY : colours.get(values[at + layer]) ?? MIXED;
  return {keys, bar: {}, paint};
}

function colourings() {
  const mixtures = run.types.length > 1 ? [...run.types.map(byShare), byPurity()] : [];
  return [...run.movie.layers.map(byLayer), ...mixtures, ...run.columns.map(byColumn)];
}
