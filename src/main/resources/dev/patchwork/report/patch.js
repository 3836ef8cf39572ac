// The chosen patch: its trajectory, its numbers and its events.

function isLattice() {
  return ['square', 'hexagonal', 'raster'].includes(run.movie.shape);
}

function patchTitle(cell) {
  const patch = patchOf(cell);
  const [layer, row, column] = placeOf(cell);
  if (isLattice()) {
    return `Patch ${patch} (row ${row}, column ${column}${run.movie.sides[0] > 1 ? `, layer ${layer}` : ''})`;
  }
  const name = cellName(cell);
  return name === String(patch) ? `Patch ${patch}` : `Patch ${patch} (${name})`;
}

function countsIn(frame, cell) {
  const width = run.columns.length;
  return [...run.movie.frames[frame].subarray(cell * width, (cell + 1) * width)];
}

/** How the events command finds a patch, for which a graph's names come before its indices. */
function patchArgument(patch) {
  const name = cellName(cellOf(patch));
  if (name === String(patch) || (run.movie.steps[2] === 1 && !run.movie.names.includes(String(patch)))) {
    return ` ${patch}`;
  }
  return `='${name.replaceAll('\'', '\'\\\'\'')}'`;
}

function listEvents(parent, patch) {
  if (!run.movie.hasEvents) {
    add(parent, 'p', 'Under this method counts change continuously, so there are no events.', {className: 'aside'});
    return;
  }
  const log = run.movie.events?.logs.find((one) => one.patch === patch);
  let advice = 'For this patch’s events, type this in the run’s folder. It replays any that were not recorded.';
  if (log) {
    const {species, types} = run.movie.events;
    const width = 4 + species.length;
    const rows = range(log.rows.length / width).map((row) => {
      const [time, type, neighbour, amount, ...counts] = log.rows.subarray(row * width, (row + 1) * width);
      const [kind, name] = types[type];
      const times = amount === 1 ? '' : ` × ${full(amount)}`;
      const other = neighbour < 0 ? '' : full(neighbour);
      return [timeCell(time, 7), kind, name + times, other, ...counts.map(full)];
    });
    const header = [clockTitle(), 'Kind', 'Name', 'Neighbour', ...species];
    addTable(parent, header, rows).id = 'patch-events';
    advice = `These are ${log.more ? 'the first' : 'all'} ${rows.length} recorded events. ` +
        'In the run’s folder, this prints the whole history:';
  }
  add(parent, 'p', advice, {className: 'aside'});
  add(parent, 'pre', `patchwork events . --patch${patchArgument(patch)}`, {id: 'patch-command'});
}

/** Shows the patch in `state.cell`. Typing another's index calls `choose` with its cell. */
function patchFigure(parent, state, choose) {
  const figure = new Figure('patch', 'One patch', 350, true, parent);
  const {times} = run.movie;
  const input = add(add(figure.controls, 'label', 'Patch '), 'input', '', {
    type: 'number',
    min: 0,
    max: run.patches - 1,
    onchange: () => {
      const patch = Math.floor(Number(input.value));
      choose(cellOf(Math.max(0, Math.min(run.patches - 1, patch))));
    },
  });
  const scale = figure.choice('Scale', times.length > 1 ? ['linear', 'logarithmic'] : ['linear']);
  const now = add(figure.controls, 'output', '', {id: 'patch-now'});
  const below = add(figure.root, 'div');
  const showCounts = () => {
    const counts = countsIn(state.frame, state.cell).map((count, c) => `${run.columns[c]} = ${full(count)}`);
    now.textContent = `${timeText(times[state.frame])}: ${counts.join(', ')}`;
  };
  figure.compose = () => {
    input.value = patchOf(state.cell);
    showCounts();
    const rows = range(times.length).map((frame) => countsIn(frame, state.cell));
    below.replaceChildren();
    const details = add(below, 'details');
    add(details, 'summary', 'The numbers');
    const cells = rows.map((row, frame) => [timeCell(times[frame], 12), ...row.map(full)]);
    addTable(details, [clockTitle(), ...run.columns], cells).id = 'patch-numbers';
    listEvents(below, patchOf(state.cell));
    const log = scale() === 1;
    const y = upward(`Count in patch ${input.value}`, {type: log ? 'log' : 'value'});
    const caption = `${patchTitle(state.cell)}.`;
    if (times.length === 1) {
      const data = rows[0].map((count, c) => ({value: [c, count], itemStyle: {color: colour(c)}, tip: full(count)}));
      const bars = {type: 'bar', data, barMaxWidth: 60};
      return {option: figure.plot(namesAxis(figure, '', run.columns), y, [bars]), caption};
    }
    const series = run.columns.map((name, c) =>
      (times.length > 2 ? line : dots)(name, colour(c), overTime(times, rows.map((row) => onScale(row[c], log)))));
    return {option: figure.plot(timeAxis(times[times.length - 1]), y, series), caption};
  };
  return {draw: () => figure.draw(), showCounts};
}
