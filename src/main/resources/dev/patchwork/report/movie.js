// The patches as a movie. ECharts draws the axes and the key; the cells are painted over it, on a
// canvas for speed and as paths in a download.

const FRAME_MILLISECONDS = 90;

/** Labels whole rows or columns at their centres, in the lattice's own numbers. */
function latticeAxis(make, name, side, length, first, pitch) {
  const step = run.movie.steps[side];
  const min = -first / pitch * step;
  const more = {min, max: min + length / pitch * step, minInterval: 1, inverse: side === 1};
  const result = make(name, {...more, show: run.movie.sides[side] > 1, axisTick: {show: false}});
  Object.assign(result.axisLabel, {showMinLabel: false, showMaxLabel: false});
  return {...result, nameGap: side === 1 ? 40 : 30, axisLine: {show: false}};
}

/** A cell's centre on the chart's axes. */
function charted({centre, bounds, width, height}, cell) {
  const [x, y] = centre(cell);
  const between = ([low, high], share) => low + share * (high - low);
  return bounds ? [between(bounds[0], x / width), between(bounds[1], 1 - y / height)] : [x, y];
}

function linkSeries(geometry, scale) {
  const pairs = new Set(geometry.links.map(String));
  const links = geometry.links.flatMap(([source, target]) => {
    const mutual = pairs.has(String([target, source]));
    return mutual && source > target ? [] : [{source, target, symbol: ['none', mutual ? 'none' : 'arrow']}];
  });
  const labelled = geometry.count <= ({graph: 40, points: 15}[run.movie.shape] ?? 0);
  const formatter = (node) => clipped(run.movie.names[node.dataIndex]);
  return {
    type: 'graph',
    coordinateSystem: 'cartesian2d',
    data: range(geometry.count).map((cell) => ({
      value: charted(geometry, cell),
      symbolSize: scale * 2 * (geometry.sizes?.[cell] ?? 0.5) + 2,
    })),
    links,
    silent: true,
    itemStyle: {color: INK},
    lineStyle: {color: GREY, opacity: links.length > 100 ? 0.4 : 1},
    label: {show: labelled, position: 'bottom', color: INK, formatter},
  };
}

class Player {
  constructor(parent) {
    const {movie} = run;
    this.geometry = geometryOf(movie);
    const central = (movie.shown[1] >> 1) * movie.shown[2] + (movie.shown[2] >> 1);
    const middle = this.geometry.bounds ? this.nearest(this.geometry.width / 2, this.geometry.height / 2) : central;
    const cell = movie.events ? cellOf(movie.events.logs[0].patch) : middle;
    this.state = {frame: movie.times.length - 1, cell};
    this.timer = 0;
    this.box = {};
    this.look = {};
    const wide = movie.shape === 'points' && !movie.links;
    const row = add(parent, 'div', '', {className: 'row'});
    const title = movie.times.length > 1 ? 'The patches over time' : 'The patches';
    this.figure = new Figure('movie', title, wide ? 720 : (lineSide() === 2 ? 300 : 500), !wide, row);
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
    this.profile = lineSide() ? profileFigure(parent, this) : null;
    if (lineSide() && movie.times.length > 1) {
      const picture = spaceTimeFigure(parent, this);
      this.figure.controls.addEventListener('change', () => picture.draw());
    }
    this.compare = movie.times.length > 1 ? compareFigure(parent, movie.shown[0] * this.geometry.count) : null;
  }

  compose() {
    const {geometry, figure} = this;
    this.look = this.colourings[this.colouring()].prepare();
    const keys = this.look.keys.map(([name, color]) => dots(name, color, [], {symbol: 'rect'}));
    const series = [dots('', INK, []), ...keys];
    const option = figure.plot(...this.axes(), series);
    const top = 18 + Math.max(43, option.grid.top);
    const left = geometry.bounds ? 82 : 58;
    const room = [figure.chart.getWidth() - 82 - left, figure.chart.getHeight() - top - 48];
    const scale = Math.min(Math.max(1, room[0]) / geometry.width, Math.max(1, room[1]) / geometry.height);
    // A line of patches is stretched into a strip that can be seen.
    const tall = geometry.square ? Math.max(scale, 40 / geometry.height) : scale;
    const [width, height] = [Math.round(scale * geometry.width), Math.round(tall * geometry.height)];
    this.box = {left, top: top + Math.round((room[1] - height) / 2), width, height};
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
    if (this.geometry.bounds) {
      return mapAxes(this.geometry);
    }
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
    const areas = run.movie.areas ? 'A disc’s area is in proportion to the patch’s, from a least size. ' : '';
    return `${which}${tiles}${areas}Click a patch, or use the arrow keys, to follow it.`;
  }

  /** The index of the first cell in the layer on show. */
  base() {
    return this.state.cell - this.state.cell % this.geometry.count;
  }

  /** A cell's corners, in pixels of a picture of this size. */
  outline(cell, width, height) {
    const {geometry} = this;
    const [x, y] = geometry.centre(cell);
    const size = geometry.sizes?.[cell] ?? 1;
    return geometry.corners.map(([dx, dy]) =>
      [(x + size * dx) * width / geometry.width, (y + size * dy) * height / geometry.height]);
  }

  eachCell(visit, frame = this.state.frame) {
    const {layered} = this.colourings[this.colouring()];
    const values = (layered ? run.movie.layerFrames : run.movie.frames)[frame];
    const width = layered ? run.movie.layers.length : run.columns.length;
    const base = this.base();
    for (let i = 0; i < this.geometry.count; i++) {
      const cell = this.geometry.order?.[i] ?? i;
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
      if (this.geometry.square) {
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
      // Discs may overlap, so each keeps its place in the order.
      const key = this.geometry.order ? cell : color;
      outlines.set(key, [color, `${outlines.get(key)?.[1] ?? ''}M${corners.join('L')}Z`]);
    });
    const paths = [...outlines.values()].map(([color, d]) =>
      `<path fill="#${echarts.color.toHex(color)}" d="${d}"/>`);
    const edges = this.geometry.links || this.geometry.order ? 'auto' : 'crispEdges';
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
    this.profile?.draw();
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
    const cell = this.base() + this.nearest(x, y);
    this.choose(cell);
    if (event.shiftKey) {
      this.compare?.(cell);
    }
  }

  nearest(x, y) {
    const {centre, count} = this.geometry;
    const gap = (cell) => Math.hypot(centre(cell)[0] - x, centre(cell)[1] - y);
    return range(count).reduce((best, cell) => gap(cell) < gap(best) ? cell : best);
  }

  pressed(event) {
    const {columns, count} = this.geometry;
    const way = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1]}[event.key];
    if (way) {
      event.preventDefault();
      const from = this.state.cell - this.base();
      const cell = columns ? from + way[0] + way[1] * columns : cellTowards(this.geometry, from, way);
      if (cell >= 0 && cell < count) {
        this.choose(this.base() + cell);
      }
    }
  }
}
