// A chart with its heading, controls, caption and downloads; and the pieces of ECharts options.

const FONT = 'Arial, Helvetica, sans-serif';
const PNG_SCALE = 4;
const figures = [];

class Figure {
  constructor(id, title, height, half, parent = document.getElementById('figures')) {
    this.id = id;
    this.title = title;
    this.root = add(parent, 'figure', '', {id});
    this.root.classList.toggle('half', half);
    const heading = add(this.root, 'div', '', {className: 'heading'});
    add(heading, 'h2', title);
    for (const format of ['SVG', 'PNG']) {
      const onclick = () => this.download(format);
      add(heading, 'button', format, {onclick, ariaLabel: `Download “${title}” as ${format}`});
    }
    this.controls = add(this.root, 'div', '', {className: 'controls'});
    this.stage = add(this.root, 'div', '', {className: 'stage'});
    this.holder = add(this.stage, 'div', '', {role: 'img', ariaLabel: title});
    this.holder.style.height = `${height}px`;
    this.caption = add(this.root, 'figcaption');
    this.chart = echarts.init(this.holder, null, {renderer: 'svg'});
    /** Gives {option, caption}. */
    this.compose = () => ({option: {}, caption: ''});
    /** Gives SVG markup, free of the user's text, that a download adds to the chart. */
    this.overlay = () => '';
    figures.push(this);
  }

  /** Adds a list to choose from, and returns a function that gives the chosen index. */
  choice(label, options) {
    const select = addSelect(this.controls, label, options, () => this.draw());
    return () => select.selectedIndex;
  }

  draw() {
    attempt(`“${this.title}”`, () => {
      // ECharts fails when it updates a band that has fewer rows than before, so start afresh.
      this.chart.clear();
      this.chart.resize();
      const {option, caption} = this.compose();
      const common = {animation: false, useUTC: true, backgroundColor: '#fff'};
      const textStyle = {fontFamily: FONT, fontSize: 14, color: INK};
      this.chart.setOption({...common, textStyle, ...option}, true);
      this.caption.textContent = caption;
    });
  }

  /** Axes, a legend above them that has room to wrap, and the series. */
  plot(xAxis, yAxis, series, right = 28) {
    const names = [...new Set(series.map((one) => one.name).filter((name) => name))];
    const length = names.reduce((sum, name) => sum + 48 + 7 * clipped(name).length, 0);
    const lines = Math.ceil(length / (this.chart.getWidth() - 100));
    const data = names.map((name) => {
      const line = series.find((one) => one.name === name).type === 'line';
      return line ? {name, itemStyle: {opacity: 0}} : {name};
    });
    return {
      xAxis,
      yAxis,
      series,
      grid: {left: 94, right, top: 18 + 25 * lines, bottom: 56},
      legend: {data, left: 84, top: 4, formatter: clipped, textStyle: {fontSize: 14, color: INK}},
      tooltip: {renderMode: 'richText', confine: true, formatter: (point) => pointText(point, xAxis.type === 'time')},
    };
  }

  /** From the live drawing, whose serialiser escapes text. */
  svg() {
    const drawing = this.holder.querySelector('svg').cloneNode(true);
    drawing.removeAttribute('style');
    drawing.setAttribute('viewBox', `0 0 ${this.chart.getWidth()} ${this.chart.getHeight()}`);
    const text = new XMLSerializer().serializeToString(drawing);
    return `${text.slice(0, text.lastIndexOf('</svg>'))}${this.overlay()}</svg>`;
  }

  download(format) {
    const name = `${run.name}-${this.id}.${format.toLowerCase()}`;
    const svg = new Blob([this.svg()], {type: 'image/svg+xml'});
    if (format === 'SVG') {
      save(svg, name);
      return;
    }
    const image = new Image();
    image.onload = () => {
      const canvas = document.createElement('canvas');
      canvas.width = PNG_SCALE * image.width;
      canvas.height = PNG_SCALE * image.height;
      canvas.getContext('2d').drawImage(image, 0, 0, canvas.width, canvas.height);
      canvas.toBlob((png) => save(png, name));
      URL.revokeObjectURL(image.src);
    };
    image.src = URL.createObjectURL(svg);
  }
}

function save(blob, download) {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), {href, download}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function clipped(name) {
  const letters = [...name.trim()];
  return letters.length > 44 ? `${letters.slice(0, 43).join('')}…` : name.trim();
}

/** ECharts looks names up in plain objects, where "constructor" is taken. */
function seriesName(name) {
  return `${name} `;
}

function pointText(point, dated) {
  const number = (value, place) => dated && place === 0 ? dateText(value) : full(value);
  return point.data.tip ?? `${clipped(point.seriesName)}: ${point.value.map(number).join(', ')}`;
}

function axis(name, nameGap, more) {
  return {
    type: 'value',
    name,
    nameGap,
    nameLocation: 'middle',
    nameTextStyle: {fontSize: 15, color: INK},
    axisLine: {show: true, onZero: false, lineStyle: {color: INK}},
    axisTick: {show: true, alignWithLabel: true},
    axisLabel: {fontSize: 13, color: INK, margin: 11, hideOverlap: true, formatter: (v) => brief(+v, 7)},
    splitLine: {show: false},
    ...more,
  };
}

function across(name, more = {}) {
  return axis(name, 34, more);
}

function upward(name, more = {}) {
  return axis(name, 74, more);
}

/** A logarithmic axis has a gap for zero, and for values so small that ECharts takes them for it. */
function onScale(value, log) {
  return log && value < 1e-9 ? NaN : value;
}

/** Where a value lies on an `exponentAxis`. Zero has no place there. */
function exponent(value) {
  return value > 0 ? Math.log10(value) : NaN;
}

/** For probabilities that are too small for ECharts' own logarithmic axis. */
function exponentAxis(title) {
  const ends = {min: ({min}) => Math.floor(min), max: ({max}) => Math.ceil(max)};
  const result = upward(title, {scale: true, minInterval: 1, ...ends});
  result.axisLabel.formatter = (power) => brief(10 ** power);
  return result;
}

function namesAxis(figure, title, names) {
  const result = across(title, {type: 'category', data: range(names.length)});
  const width = (figure.chart.getWidth() - 120) / names.length;
  const formatter = (index) => clipped(names[index]);
  Object.assign(result.axisLabel, {formatter, interval: 0, width, overflow: 'truncate'});
  return result;
}

function dateAxis(end) {
  const result = across(clockTitle(), {type: 'time', min: onClock(0), max: onClock(end || clock.size)});
  const day = '{yyyy}-{MM}-{dd}';
  const short = result.max - result.min < 3 * 86400000;
  result.axisLabel.formatter = {year: short ? day : '{yyyy}', month: short ? day : '{yyyy}-{MM}', day};
  return {...result, splitNumber: 6};
}

/** Ends at the last time, and labels that only if it falls on a tick. */
function timeAxis(end) {
  if (showsDates()) {
    return dateAxis(end);
  }
  const max = end / clock.size || 1;
  const power = 10 ** Math.floor(Math.log10(max / 7));
  const interval = power * [1, 2, 5, 10].find((factor) => factor * power >= max / 7);
  const result = across(timeTitle(), {min: 0, max, interval});
  result.axisLabel.showMaxLabel = Math.abs(max / interval - Math.round(max / interval)) < 1e-9;
  return result;
}

function line(name, color, data, lineStyle = {}) {
  return {
    type: 'line',
    name: name && seriesName(name),
    color,
    data,
    symbol: 'none',
    lineStyle: {width: 2, ...lineStyle},
    emphasis: {disabled: true},
  };
}

function dots(name, color, data, more = {}) {
  const look = {color, symbolSize: 8, itemStyle: {opacity: 1}, z: 4};
  return {type: 'scatter', name: name && seriesName(name), data, ...look, ...more};
}

/** A mean less its deviation, but no lower than counts can go. Derived quantities may be negative. */
function lowerEdge(mean, deviation, floor = 0) {
  return mean < 0 ? mean - deviation : Math.max(floor, mean - deviation);
}

/** Shades between the rows [x, low, high]. */
function band(name, color, data) {
  const renderItem = (item, api) => {
    if (item.dataIndexInside > 0) {
      return null;
    }
    const edge = (side) => data.map((row) => api.coord([row[0], row[side]]));
    const points = [...edge(1), ...edge(2).reverse()];
    return {type: 'polygon', shape: {points}, style: {fill: color, opacity: 0.2}};
  };
  const look = {color, clip: true, silent: true, progressive: 0, encode: {x: 0, y: [1, 2]}};
  return {type: 'custom', name: seriesName(name), data, renderItem, ...look};
}

/** Error bars for the rows [x, low, high]. */
function whiskers(name, color, data) {
  const renderItem = (item, api) => {
    const [x, low] = api.coord([api.value(0), api.value(1)]);
    const high = api.coord([api.value(0), api.value(2)])[1];
    const pathData = `M${x} ${low}V${high}M${x - 4} ${low}h8M${x - 4} ${high}h8`;
    return {type: 'path', shape: {pathData}, style: {stroke: color, fill: 'none', lineWidth: 1.5}};
  };
  return {...band(name, color, data), renderItem, clip: false};
}

/** A colour bar at the right, for the first series. */
function colourBar(min, max, colours, title) {
  return {
    visualMap: {
      type: 'continuous',
      min,
      max,
      seriesIndex: 0,
      dimension: 2,
      inRange: {color: colours},
      text: [brief(max, 3), brief(min, 3)],
      textStyle: {fontSize: 13, color: INK},
      hoverLink: false,
      itemWidth: 14,
      itemHeight: 200,
      right: 26,
      top: 'middle',
    },
    graphic: [{
      type: 'text',
      right: 4,
      top: 'middle',
      rotation: Math.PI / 2,
      style: {text: title, fill: INK, font: `14px ${FONT}`},
    }],
  };
}
