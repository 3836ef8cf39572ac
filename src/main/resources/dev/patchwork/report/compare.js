// Several patches over time, side by side.

/** The cell that shows a patch given by its name or else its number, or −1. */
function cellNamed(text) {
  const named = run.movie.names?.indexOf(text) ?? -1;
  const cell = /^\d+$/.test(text) && Number(text) < run.patches ? cellOf(Number(text)) : -1;
  return named >= 0 ? named : (cell >= 0 && patchOf(cell) === Number(text) ? cell : -1);
}

function cellName(cell) {
  return run.movie.names?.[cell] ?? String(patchOf(cell));
}

/** Returns a function that adds a cell. */
function compareFigure(parent, cells) {
  const figure = new Figure('compare', 'Patches compared', 380, true, parent);
  const {times} = run.movie;
  let chosen = [...new Set([0, cells >> 1, cells - 1])];
  let unknown = [];
  const input = add(add(figure.controls, 'label', 'Patches '), 'input', '', {
    id: 'compared',
    onchange: () => {
      const texts = input.value.split(',').map((text) => text.trim()).filter((text) => text);
      unknown = texts.filter((text) => cellNamed(text) < 0);
      chosen = [...new Set(texts.map(cellNamed))].filter((cell) => cell >= 0).slice(0, PALETTE.length);
      figure.draw();
    },
  });
  const column = figure.choice('Show', run.columns);
  const scale = figure.choice('Scale', ['linear', 'logarithmic']);
  figure.compose = () => {
    input.value = chosen.map(cellName).join(', ');
    const log = scale() === 1;
    const series = chosen.map((cell, i) => {
      const counts = range(times.length).map((frame) => onScale(countsIn(frame, cell)[column()], log));
      return (times.length > 2 ? line : dots)(`Patch ${cellName(cell)}`, colour(i), overTime(times, counts));
    });
    const y = upward(clipped(run.columns[column()]), {type: log ? 'log' : 'value'});
    const missing = unknown.length > 0 ? `The movie has no patch ${unknown.join(', ')}. ` : '';
    return {
      option: figure.plot(timeAxis(times[times.length - 1]), y, series),
      caption: `${missing}List patches with commas between them, or click them with Shift held down.`,
    };
  };
  return (cell) => {
    chosen = [...new Set([...chosen, cell])].slice(-PALETTE.length);
    figure.draw();
  };
}
