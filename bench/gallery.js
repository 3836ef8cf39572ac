// Runs at the end of a report, and leaves only the wanted figures on the page, side by side.
const drawings = wanted.split(' ').map((entry, _, all) => {
  const [, id, share, choice] = entry.match(/^([\w-]+)(?:@(.+)|=(.+))?$/);
  const figure = figures.find((one) => one.id === id);
  if (!figure) {
    throw new Error(`no figure ${id} among ${figures.map((one) => one.id)}`);
  }
  if (share) {
    const slider = figure.root.querySelector('input[type=range]');
    slider.value = Math.round(share * slider.max);
    slider.dispatchEvent(new Event('input'));
  }
  if (choice) {
    const option = [...figure.root.querySelectorAll('option')].find((one) => one.text.endsWith(choice));
    option.selected = true;
  }
  figure.holder.style.cssText = `width: ${all.length > 1 ? 550 : 800}px; height: 420px; flex: none`;
  figure.draw();
  return figure.svg();
});
document.body.style.cssText = 'display: flex; justify-content: center; margin: 0; padding: 0; max-width: none; background: #fff';
document.body.replaceChildren(...drawings.map((svg) => {
  return Object.assign(new Image(), {src: URL.createObjectURL(new Blob([svg], {type: 'image/svg+xml'}))});
}));
