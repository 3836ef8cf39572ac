// The series and the environment, on the same time axis as the totals above them.

function forcingLine({name, times, values}, index) {
  const points = [...values].map((value, i) => [onClock(times[i]), value]);
  return line(name, colour(index), points, {width: 1.5});
}

/** `shown` gives the course that the totals show. */
function forcingFigures(shown) {
  const {series, environments} = run.forcing;
  const axisOfTotals = () => timeAxis(endOf(shown()));
  series.forEach((one, index) => {
    const figure = new Figure(`series-${index}`, `The series ${clipped(one.name)}`, 220, false);
    figure.compose = () => ({
      option: figure.plot(axisOfTotals(), upward(clipped(one.name), {scale: true}), [forcingLine(one, 0)]),
      caption: '',
    });
  });
  if (environments.length > 0) {
    const figure = new Figure('environment', 'The environment', 220, false);
    figure.compose = () => {
      const path = environments.find((one) => one.label === shown().label);
      const replicated = shown().runs[0] > 1 ? 'In the first replicate; each has an environment of its own.' : '';
      return {
        option: figure.plot(axisOfTotals(), upward('Count', {minInterval: 1}), path?.lines.map(forcingLine) ?? []),
        caption: path ? replicated : 'Not drawn for this point of the sweep; environment.csv has it.',
      };
    };
  }
}
