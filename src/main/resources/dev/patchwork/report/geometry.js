// Where the movie's cells lie. A geometry has a width and height in cells, the number of cells in
// one layer, each cell's centre, and the corners of a cell around its centre.

const SQUARE = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]];
const ROW_HEIGHT = Math.sqrt(3) / 2;

function polygon(corners, radius) {
  return range(corners).map((k) => 2 * Math.PI * k / corners)
      .map((angle) => [radius * Math.sin(angle), radius * Math.cos(angle)]);
}

function squares(count, columns) {
  const centre = (cell) => [cell % columns + 0.5, Math.floor(cell / columns) + 0.5];
  return {count, columns, width: columns, height: Math.ceil(count / columns), centre, corners: SQUARE, square: true};
}

/** Odd rows are shifted half a cell to the right. */
function hexagons(rows, columns) {
  const radius = 1 / Math.sqrt(3);
  const centre = (cell) => {
    const row = Math.floor(cell / columns);
    return [cell % columns + 0.5 + row % 2 / 2, radius + row * ROW_HEIGHT];
  };
  const height = (rows - 1) * ROW_HEIGHT + 2 * radius;
  return {count: rows * columns, columns, width: columns + 0.5, height, centre, corners: polygon(6, radius)};
}

/** The number of links between each two nodes; a little more than the most where there is no path. */
function distances(count, links) {
  const table = range(count).map((i) => range(count).map((j) => i === j ? 0 : Infinity));
  for (const [from, to] of links) {
    table[from][to] = table[to][from] = 1;
  }
  for (let k = 0; k < count; k++) {
    for (const row of table) {
      for (let j = 0; j < count; j++) {
        row[j] = Math.min(row[j], row[k] + table[k][j]);
      }
    }
  }
  const apart = greatest(table.flat()) + 1;
  return table.map((row) => row.map((distance) => Math.min(distance, apart)));
}

/** Moves each two nodes towards their distance in the graph, ever more gently (Zheng et al. 2019). */
function relax(places, links) {
  const wanted = distances(places.length, links);
  const start = greatest(wanted.flat()) ** 2;
  for (let round = 0; round < 60; round++) {
    const rate = start * (0.02 / start) ** (round / 59);
    places.forEach((a, i) => {
      for (let j = 0; j < i; j++) {
        const b = places[j];
        const [dx, dy] = [a[0] - b[0], a[1] - b[1]];
        const length = Math.sqrt(dx * dx + dy * dy) || 1;
        const move = Math.min(1, rate / wanted[i][j] ** 2) * (length - wanted[i][j]) / (2 * length);
        a[0] -= move * dx;
        a[1] -= move * dy;
        b[0] += move * dx;
        b[1] += move * dy;
      }
    });
  }
}

function linksOf({links}) {
  return links && range(links.length / 2).map((i) => [links[2 * i], links[2 * i + 1]]);
}

function nodes(movie) {
  const count = movie.names.length;
  const links = linksOf(movie);
  const places = polygon(count, count).map(([x, y]) => [x, -y]);
  if (movie.shape === 'graph') {
    relax(places, links);
  }
  const low = [0, 1].map((d) => Math.min(...places.map((place) => place[d])));
  const span = [0, 1].map((d) => Math.max(...places.map((place) => place[d])) - low[d]);
  const side = Math.max(9, movie.shape === 'graph' ? 2.6 * Math.sqrt(count) : count / 2);
  const scale = side / Math.max(...span);
  const centre = (cell) => [0, 1].map((d) => 1.2 + (places[cell][d] - low[d]) * scale);
  const [width, height] = span.map((length) => length * scale + 2.4);
  return {count, columns: 1, width, height, centre, corners: polygon(32, 0.5), links};
}

function geometryOf(movie) {
  const [, rows, columns] = movie.shown;
  if (movie.shape === 'square') {
    return squares(rows * columns, columns);
  }
  if (movie.shape === 'raster' || movie.shape === 'points') {
    return movie.shape === 'raster' ? rasterCells(movie) : points(movie);
  }
  if (movie.shape === 'hexagonal') {
    return hexagons(rows, columns);
  }
  return movie.shape === 'tiles' ? squares(columns, Math.ceil(Math.sqrt(columns))) : nodes(movie);
}

/** For a raster, whose holes are no patches, the patch in each cell. */
const RASTER_PATCHES = run.movie?.gaps?.slice();
RASTER_PATCHES?.forEach((gap, cell) => RASTER_PATCHES.fill(gap + (RASTER_PATCHES[cell - 1] ?? 0), cell, cell + 1));

/** The layer, row and column of a cell, which is counted over all the layers shown. */
function placeOf(cell) {
  const {shown, steps, rows, columns} = run.movie;
  if (RASTER_PATCHES) {
    return [0, rows[cell], columns[cell]];
  }
  const indices = [cell / (shown[1] * shown[2]), cell / shown[2] % shown[1], cell % shown[2]];
  return indices.map((index, side) => Math.floor(index) * steps[side]);
}

function patchOf(cell) {
  const [layer, row, column] = placeOf(cell);
  return RASTER_PATCHES?.[cell] ?? (layer * run.movie.sides[1] + row) * run.movie.sides[2] + column;
}

/** The cell that shows a patch, or the one next before it along each side. */
function cellOf(patch) {
  if (RASTER_PATCHES) {
    return Math.max(0, RASTER_PATCHES.filter((one) => one <= patch).length - 1);
  }
  const {sides, shown, steps} = run.movie;
  const place = [patch / (sides[1] * sides[2]), patch / sides[2] % sides[1], patch % sides[2]];
  return place.reduce((cell, at, side) => cell * shown[side] + Math.floor(at / steps[side]), 0);
}
