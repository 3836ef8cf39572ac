// The run's data, and the colours, numbers and elements that every figure uses.
'use strict';

/** Reads what PackedNumbers.java wrote. */
function unpack(count, text) {
  const raw = atob(text);
  const bytes = new Uint8Array(raw.length);
  for (let i = 0; i < raw.length; i++) {
    bytes[i] = raw.charCodeAt(i);
  }
  const view = new DataView(bytes.buffer);
  const numbers = new Float64Array(count);
  for (let i = 0, at = 0; i < count; i++) {
    const tag = bytes[at++];
    if (tag < 253) {
      numbers[i] = tag;
    } else if (tag === 253) {
      numbers[i] = view.getUint16(at);
      at += 2;
    } else if (tag === 254) {
      numbers[i] = view.getFloat32(at);
      at += 4;
    } else {
      numbers[i] = view.getFloat64(at);
      at += 8;
    }
  }
  return numbers;
}

const run = JSON.parse(document.getElementById('data').textContent, (key, value) =>
  value.packed === undefined ? value : unpack(value.count, value.packed));

/** The lottery's further columns, in the order of TotalsSummary.java. */
const TRAITS = run.lottery ?
  ['Mean fecundity b', 'Mean competitive ability c', 'Mean mortality d', 'Adults per territory'] :
  [];
const WIDTH = run.columns.length + TRAITS.length;

/** Okabe and Ito's colours and then Paul Tol's, made for readers who are colour-blind. */
const PALETTE = [
  '#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#000000',
  '#882255', '#999933', '#332288', '#ddcc77', '#aa4499',
];
const VIRIDIS = ['#440154', '#414487', '#2a788e', '#22a884', '#7ad151', '#fde725'];
const INK = '#1c2329';
const GREY = '#8a949e';
const PALE = '#f7f5f0';

/** The unit in which times are shown; the reader may change it. */
let clock = run.clocks[0];

function colour(index) {
  return PALETTE[index % PALETTE.length];
}

/** Rounded for an axis or a label. */
function brief(value, digits = 4) {
  if (!Number.isFinite(value)) {
    return '–';
  }
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = size === 0 || (size >= 1e-3 && size < 1e7);
  return plain ? String(rounded) : rounded.toExponential().replace('e+', 'e');
}

/** A count in full, and any other number to the digits that the page holds. */
function full(value) {
  return Number.isInteger(value) ? String(value) : brief(value, 6);
}

function timeTitle() {
  return clock.unit ? `Time (${clock.unit})` : 'Time';
}

function showsDates() {
  return clock.start !== undefined;
}

/** Where a time lies on the axis: in the chosen unit, or as a date's milliseconds. */
function onClock(time) {
  if (!showsDates()) {
    return time / clock.size;
  }
  if (!clock.wholeYears) {
    return Math.round(1000 * (clock.start + clock.seconds * time / clock.size));
  }
  const [from, to] = [0, 1].map((next) => {
    const start = new Date(1000 * clock.start);
    return start.setUTCFullYear(start.getUTCFullYear() + Math.floor(time) + next);
  });
  return Math.round(from + (time % 1) * (to - from));
}

/** In ISO form, on the clock of the run's start. */
function dateText(milliseconds) {
  const date = new Date(milliseconds);
  return Number.isNaN(date.getTime()) ? '–' :
    date.toISOString().replace(/(T00:00)?:00\.000Z$|\.000Z$|Z$/, '').replace('T', ' ');
}

/** The heading of a column of `timeCell`s. */
function clockTitle() {
  return showsDates() ? 'Date' : timeTitle();
}

function timeCell(time, digits) {
  return showsDates() ? dateText(onClock(time)) : brief(onClock(time), digits);
}

function timeText(time) {
  return showsDates() ? timeCell(time, 6) : `t = ${timeCell(time, 6)} ${clock.unit}`.trim();
}

function range(count) {
  return Array.from({length: count}, (unused, i) => i);
}

/** The greatest finite value, or the floor if that is greater. */
function greatest(values, floor = 0) {
  return values.reduce((most, value) => value > most && value < Infinity ? value : most, floor);
}

/** Appends an element. Text only ever enters the page as text. */
function add(parent, tag, text = '', properties = {}) {
  const element = Object.assign(document.createElement(tag), properties);
  element.textContent = text;
  parent.append(element);
  return element;
}

function addSelect(parent, label, options, changed) {
  const wrapper = add(parent, 'label', `${label} `, {hidden: options.length < 2});
  const select = add(wrapper, 'select', '', {onchange: changed});
  options.forEach((option) => add(select, 'option', option));
  return select;
}

function addTable(parent, header, rows) {
  const table = add(add(parent, 'div', '', {className: 'scroll', tabIndex: 0}), 'table');
  const top = add(add(table, 'thead'), 'tr');
  header.forEach((name) => add(top, 'th', name, {scope: 'col'}));
  const body = add(table, 'tbody');
  for (const row of rows) {
    const line = add(body, 'tr');
    row.forEach((cell) => add(line, 'td', cell));
  }
  return table;
}

/** Runs a step whose failure must be seen, and must not take the rest of the page with it. */
function attempt(part, step) {
  try {
    step();
  } catch (error) {
    document.getElementById('problems').append(`\nCould not show ${part}: ${error.message}`);
    console.error(error);
  }
}
