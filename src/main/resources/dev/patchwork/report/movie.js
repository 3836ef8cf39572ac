// The patches as a movie. ECharts draws the axes and the key; the cells are painted over it, on a
// canvas for speed and as paths in a download.

const EMPTY = '#3a4149';
const MIXED = '#e9e4d8';
const SHADES = 128;
const FRAME_MILLISECONDS = 90;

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

/** Labels whole rows or columns at their centres, in the lattice's own numbers. */
function latticeAxis(make, name, side, length, first, pitch) {
  const step = run.movie.steps[side];
  const min = -first / pitch * step;
  const more = {min, max: min + length / pitch * step, minInterval: 1, inverse: side === 1};
  const result = make(name, {...more, show: run.movie.sides[side] > 1, axisTick: {show: false}});
  Object.assign(result.axisLabel, {showMinLabel: false, showMaxLabel: false});
  return {...result, nameGap: side === 1 ? 40 : 30, axisLine: {show: false}};
}

function linkSeries(geometry, scale) {
  const pairs = new Set(geometry.links.map(String));
  const links = geometry.links.flatMap(([source, target]) => {
    const mutual = pairs.has(String([target, source]));
    return mutual && source > target ? [] : [{source, target, symbol: ['none', mutual ? 'none' : 'arrow']}];
  });
  const formatter = (node) => clipped(run.movie.names[node.dataIndex]);
  return {
    type: 'graph',
    coordinateSystem: 'cartesian2d',
    data: range(geometry.count).map((cell) => ({value: geometry.centre(cell)})),
    links,
    silent: true,
    symbolSize: scale + 2,
    itemStyle: {color: INK},
    lineStyle: {color: GREY, opacity: links.length > 100 ? 0.4 : 1},
    label: {show: run.movie.shape === 'graph' && geometry.count <= 40, position: 'bottom', color: INK, formatter},
  };
}

class Player {
  constructor(parent) {
    const {movie} = run;
    this.geometry = geometryOf(movie);
    const middle = (movie.shown[1] >> 1) * movie.shown[2] + (movie.shown[2] >> 1);
    const cell = movie.events ? cellOf(movie.events.logs[0].patch) : middle;
    this.state = {frame: movie.times.length - 1, cell};
    this.timer = 0;
    this.box = {};
    this.look = {};
    const row = add(parent, 'div', '', {className: 'row'});
    const title = movie.times.length > 1 ? 'The patches over time' : 'The patches';
    this.figure = new Figure('movie', title, 500, true, row);
    this.colourings = colourings();
    this.colouring = this.figure.choice('Colour by', this.colourings.map((one) => one.name));
    const layers = range(movie.shown[0]).map((layer) => String(layer * movie.steps[0]));
    this.layer = addSelect(this.figure.controls, 'Layer', layers, () =>
      this.choose(this.layer.selectedIndex * this.geometry.count + this.state.cell % this.geometry.count));
    this.canvas = add(this.figure.stage, 'canvas', '', {
      tabIndex: 0,
      role: 'application',
      ariaLabel: 'The patches. The arrow keys choose one.',
      onclick: (event) => this.clicked(event),
      onkeydown: (event) => this.pressed(event),
    });
    const transport = document.createElement('div');
    if (movie.times.length > 1) {
      transport.className = 'controls';
      this.figure.stage.after(transport);
    }
    this.button = add(transport, 'button', 'Play', {id: 'play', onclick: () => this.toggle()});
    this.slider = add(transport, 'input', '', {
      id: 'frame',
      type: 'range',
      max: this.state.frame,
      value: this.state.frame,
      ariaLabel: 'Time',
      oninput: () => this.seek(Number(this.slider.value)),
    });
    this.figure.compose = () => this.compose();
    this.figure.overlay = () => this.paths();
    this.patch = patchFigure(row, this.state, (chosen) => this.choose(chosen));
  }

  compose() {
    const {geometry, figure} = this;
    this.look = this.colourings[this.colouring()].prepare();
    const keys = this.look.keys.map(([name, color]) => dots(name, color, [], {symbol: 'rect'}));
    const series = [dots('', INK, []), ...keys];
    const option = figure.plot(...this.axes(), series);
    const top = 18 + Math.max(43, option.grid.top);
    const room = [figure.chart.getWidth() - 140, figure.chart.getHeight() - top - 48];
    const scale = Math.max(1e-3, Math.min(room[0] / geometry.width, room[1] / geometry.height));
    // A line of patches is stretched into a strip that can be seen.
    const tall = geometry.corners === SQUARE ? Math.max(scale, 40 / geometry.height) : scale;
    const [width, height] = [Math.round(scale * geometry.width), Math.round(tall * geometry.height)];
    this.box = {left: 58, top: top + Math.round((room[1] - height) / 2), width, height};
    if (geometry.links) {
      series.push(linkSeries(geometry, scale));
    }
    Object.assign(option.legend, {left: 52, top: 32, selectedMode: false});
    const title = {text: this.title(), left: 52, top: 6, textStyle: {fontSize: 15, color: INK}};
    this.paint();
    return {option: {...option, ...this.look.bar, title, grid: this.box}, caption: this.caption()};
  }

  axes() {
    const {width, height, centre} = this.geometry;
    if (!isLattice()) {
      return [{show: false, min: 0, max: width}, {show: false, min: 0, max: height, inverse: true}];
    }
    const pitch = run.movie.shape === 'hexagonal' ? ROW_HEIGHT : 1;
    return [
      latticeAxis(across, 'Column', 2, width, centre(0)[0], 1),
      latticeAxis(upward, 'Row', 1, height, centre(0)[1], pitch),
    ];
  }

  title() {
    const layer = run.movie.sides[0] > 1 ? `, layer ${placeOf(this.state.cell)[0]}` : '';
    return timeText(run.movie.times[this.state.frame]) + layer;
  }

  caption() {
    const {alone, label, shape} = run.movie;
    const which = alone ? '' : `The first replicate${label && ` for ${label}`}. `;
    const tiles = shape === 'tiles' ? 'The links are too many to draw, so the patches are tiled in order. ' : '';
    return `${which}${tiles}Click a patch, or use the arrow keys, to follow it.`;
  }

  /** The index of the first cell in the layer on show. */
  base() {
    return this.state.cell - this.state.cell % this.geometry.count;
  }

  /** A cell's corners, in pixels of a picture of this size. */
  outline(cell, width, height) {
    const {geometry} = this;
    const [x, y] = geometry.centre(cell);
    return geometry.corners.map(([dx, dy]) =>
      [(x + dx) * width / geometry.width, (y + dy) * height / geometry.height]);
  }

  eachCell(visit) {
    const {layered} = this.colourings[this.colouring()];
    const values = (layered ? run.movie.layerFrames : run.movie.frames)[this.state.frame];
    const width = layered ? run.movie.layers.length : run.columns.length;
    const base = this.base();
    for (let cell = 0; cell < this.geometry.count; cell++) {
      visit(cell, this.look.paint(values, (base + cell) * width));
    }
  }

  paint() {
    const {canvas, box} = this;
    Object.keys(box).forEach((side) => canvas.style.setProperty(side, `${box[side]}px`));
    const [width, height] = [2 * box.width, 2 * box.height];
    Object.assign(canvas, {width, height});
    const context = canvas.getContext('2d');
    const trace = (cell) => {
      context.beginPath();
      this.outline(cell, width, height).forEach(([x, y]) => context.lineTo(x, y));
      context.closePath();
    };
    this.eachCell((cell, color) => {
      context.fillStyle = color;
      if (this.geometry.corners === SQUARE) {
        // On whole pixels, so that no seams show.
        const corners = this.outline(cell, width, height);
        const [left, top, right, bottom] = [...corners[0], ...corners[2]].map(Math.round);
        context.fillRect(left, top, right - left, bottom - top);
      } else {
        trace(cell);
        context.fill();
      }
    });
    trace(this.state.cell - this.base());
    for (const [strokeStyle, lineWidth] of [['#fff', 7], ['#000', 3]]) {
      Object.assign(context, {strokeStyle, lineWidth}).stroke();
    }
    this.layer.selectedIndex = this.base() / this.geometry.count;
    this.slider.ariaValueText = this.title();
  }

  paths() {
    const {left, top, width, height} = this.box;
    const outlines = new Map();
    this.eachCell((cell, color) => {
      const corners = this.outline(cell, width, height).map((corner) => corner.map((v) => +v.toFixed(2)));
      outlines.set(color, `${outlines.get(color) ?? ''}M${corners.join('L')}Z`);
    });
    const paths = [...outlines].map(([color, d]) =>
      `<path fill="#${echarts.color.toHex(color)}" d="${d}"/>`);
    const edges = this.geometry.links ? 'auto' : 'crispEdges';
    return `<g transform="translate(${left} ${top})" shape-rendering="${edges}">${paths.join('')}</g>`;
  }

  refresh() {
    this.figure.chart.setOption({title: {text: this.title()}});
    this.paint();
  }

  seek(frame) {
    this.state.frame = frame;
    this.slider.value = frame;
    this.refresh();
    this.patch.showCounts();
  }

  choose(cell) {
    this.state.cell = cell;
    this.refresh();
    this.patch.draw();
  }

  toggle() {
    const last = run.movie.times.length - 1;
    const playing = this.timer === 0;
    this.button.textContent = playing ? 'Pause' : 'Play';
    clearInterval(this.timer);
    this.timer = 0;
    if (playing) {
      this.seek(this.state.frame % last);
      const advance = () => this.state.frame < last ? this.seek(this.state.frame + 1) : this.toggle();
      this.timer = setInterval(advance, Math.max(FRAME_MILLISECONDS, Math.min(600, 4000 / last)));
    }
  }

  clicked(event) {
    const {geometry} = this;
    const area = this.canvas.getBoundingClientRect();
    const x = (event.clientX - area.left) / area.width * geometry.width;
    const y = (event.clientY - area.top) / area.height * geometry.height;
    const gap = (cell) => Math.hypot(geometry.centre(cell)[0] - x, geometry.centre(cell)[1] - y);
    this.choose(this.base() + range(geometry.count).reduce((best, cell) => gap(cell) < gap(best) ? cell : best));
  }

  pressed(event) {
    const {columns, count} = this.geometry;
    const step = {ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns}[event.key];
    if (step) {
      event.preventDefault();
      const cell = this.state.cell - this.base() + step;
      if (cell >= 0 && cell < count) {
        this.choose(this.base() + cell);
      }
    }
  }
}
