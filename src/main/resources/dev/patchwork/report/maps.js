// The geometries that are drawn to scale. They also have `bounds`: the map's x and y at their edges.

/** A raster's shown cells, without those that have no data. */
function rasterCells(movie) {
  const {steps, shown, sides, cell: size, corner} = movie;
  const tall = size[1] * steps[1] / (size[0] * steps[2]);
  const centre = (cell) => [movie.columns[cell] / steps[2] + 0.5, (movie.rows[cell] / steps[1] + 0.5) * tall];
  const top = corner[1] + sides[1] * size[1];
  const bounds = [[corner[0], corner[0] + shown[2] * steps[2] * size[0]], [top - shown[1] * steps[1] * size[1], top]];
  const corners = SQUARE.map(([x, y]) => [x, y * tall]);
  return {count: movie.rows.length, width: shown[2], height: shown[1] * tall, centre, corners, square: true, bounds};
}

/** Discs that together cover a fixed share of the map, each in proportion to its patch's area. */
function radii(count, areas, side) {
  const sizes = range(count).map((cell) => areas ? Math.max(0, areas[cell]) || 0 : 1);
  const sum = sizes.reduce((total, size) => total + size, 0) || 1;
  const scale = Math.min(0.16 * side / Math.sqrt(sum), 0.04 * side / Math.sqrt(greatest(sizes) || 1));
  return sizes.map((size) => Math.max(side / 450, scale * Math.sqrt(size)));
}

/** On the globe, a degree of longitude is as long as at the middle latitude. */
function points(movie) {
  const count = movie.x.length;
  const shrink = movie.geographic ? Math.cos((movie.corner[1] + greatest(movie.y) / 2) * Math.PI / 180) || 1 : 1;
  const spans = [greatest(movie.x) * shrink, greatest(movie.y)];
  const side = Math.max(...spans) || 1;
  const sizes = radii(count, movie.areas, side);
  const margins = spans.map((span) => Math.max(greatest(sizes) + 0.025 * side, (0.2 * side - span) / 2));
  const [width, height] = spans.map((span, d) => span + 2 * margins[d]);
  const [left, bottom] = [movie.corner[0] - margins[0] / shrink, movie.corner[1] - margins[1]];
  return {
    count,
    width,
    height,
    centre: (cell) => [margins[0] + movie.x[cell] * shrink, height - margins[1] - movie.y[cell]],
    corners: polygon(count > 2000 ? 12 : 32, 1),
    sizes,
    // The small ones come last, and so stay in sight.
    order: range(count).sort((a, b) => sizes[b] - sizes[a]),
    bounds: [[left, left + width / shrink], [bottom, bottom + height]],
    links: linksOf(movie),
  };
}

function mapAxes({bounds}) {
  const names = run.movie.geographic ? ['Longitude', 'Latitude'] : ['x', 'y'];
  return [across, upward].map((make, d) => {
    const result = make(names[d], {min: bounds[d][0], max: bounds[d][1]});
    Object.assign(result.axisLabel, {showMinLabel: false, showMaxLabel: false});
    return {...result, nameGap: d === 0 ? 30 : 62};
  });
}

/** The nearest cell in a direction, or the same one if there is none. */
function cellTowards(geometry, from, [dx, dy]) {
  const [x, y] = geometry.centre(from);
  const cost = (cell) => {
    const [u, v] = geometry.centre(cell);
    const ahead = (u - x) * dx + (v - y) * dy;
    return ahead > 0 ? ahead + 2 * Math.abs((u - x) * dy - (v - y) * dx) : Infinity;
  };
  return range(geometry.count).reduce((best, cell) => cost(cell) < cost(best) ? cell : best, from);
}
