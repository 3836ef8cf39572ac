// A line of patches: its profile at the movie's time, and all of its course in one picture.

/** 1 for a line down the rows, 2 for one along the columns, and otherwise 0. */
function lineSide() {
  const {sides} = run.movie;
  return isLattice() && sides[0] === 1 ? (sides[1] === 1 ? 2 : Number(sides[2] === 1)) : 0;
}

function lineAxis() {
  const side = lineSide();
  const result = across(side === 1 ? 'Row' : 'Column', {min: -0.5, max: run.movie.sides[side] - 0.5, minInterval: 1});
  Object.assign(result.axisLabel, {showMinLabel: false, showMaxLabel: false});
  return result;
}

function profileFigure(parent, player) {
  const figure = new Figure('profile', 'Along the line', 380, true, parent);
  const scale = figure.choice('Scale', ['linear', 'logarithmic']);
  const most = greatest(run.movie.frames.map((frame) => greatest(frame)));
  figure.compose = () => {
    const {frame} = player.state;
    const log = scale() === 1;
    const point = (c) => (cell) => [placeOf(cell)[lineSide()], onScale(countsIn(frame, cell)[c], log)];
    const series = run.columns.map((name, c) => line(name, colour(c), range(player.geometry.count).map(point(c))));
    // An unseen point keeps the axis the same in all frames.
    const top = dots('', INK, [[0, most]], {symbolSize: 0, silent: true});
    return {
      option: figure.plot(lineAxis(), upward('Count', {type: log ? 'log' : 'value'}), [...series, top]),
      caption: `At ${timeText(run.movie.times[frame])}, which the movie’s slider sets.`,
    };
  };
  return figure;
}

/** Each frame reaches halfway to the next ones. */
function spaceTimeImage(player, width, height) {
  const canvas = Object.assign(document.createElement('canvas'), {width, height});
  const context = canvas.getContext('2d');
  const {times, sides, steps} = run.movie;
  const side = lineSide();
  const x = (place) => Math.round(width * place / sides[side]);
  const y = (frame, next) =>
    Math.round(height * (1 - (times[frame] + (times[frame + next] ?? times[frame])) / 2 / times[times.length - 1]));
  times.forEach((time, frame) => player.eachCell((cell, color) => {
    const place = placeOf(cell)[side];
    context.fillStyle = color;
    context.fillRect(x(place), y(frame, 1), x(place + steps[side]) - x(place), y(frame, -1) - y(frame, 1));
  }, frame));
  return canvas.toDataURL();
}

function spaceTimeFigure(parent, player) {
  const figure = new Figure('space-time', 'Space and time', 380, true, parent);
  figure.compose = () => {
    const {times} = run.movie;
    const y = {...timeAxis(times[times.length - 1]), nameGap: 60};
    const keys = player.look.keys.map(([name, color]) => dots(name, color, [], {symbol: 'rect'}));
    const option = {...figure.plot(lineAxis(), y, [dots('', INK, []), ...keys], 100), ...player.look.bar};
    const {left, right, top, bottom} = option.grid;
    const width = Math.max(1, figure.chart.getWidth() - left - right);
    const height = Math.max(1, figure.chart.getHeight() - top - bottom);
    const style = {image: spaceTimeImage(player, 2 * width, 2 * height), width, height};
    option.graphic = [...option.graphic ?? [], {type: 'image', left, top, style, silent: true}];
    return {option, caption: 'Coloured as the movie is.'};
  };
  return figure;
}
