// For an input that is too long to step through: where the chart's cells lie.
'use strict';

function squareAt(row, column) {
  const width = Math.min(data.block, data.length - column * data.block);
  const spans = row === column ? width * (width + 1) / 2 : width * data.block;
  return {spans, filled: data.squares[row * data.side + column], width};
}

// The colours are see-through, so they suit both themes. A lone cell still shows.
function drawDensity() {
  const canvas = Object.assign(make('canvas'), {width: data.side, height: data.side});
  const pen = canvas.getContext('2d');
  for (let row = 0; row < data.side; row++) {
    for (let column = row; column < data.side; column++) {
      const {spans, filled} = squareAt(row, column);
      const strength = 0.4 + 0.6 * Math.sqrt(filled / spans);
      pen.fillStyle = filled ? `rgba(226, 104, 10, ${strength})` : 'rgba(128, 138, 155, 0.16)';
      pen.fillRect(column, row, 1, 1);
    }
  }
  return canvas;
}

function tellSquare(event) {
  const box = event.target.getBoundingClientRect();
  const index = (share) => Math.max(0, Math.min(data.side - 1, Math.floor(share * data.side)));
  const row = index((event.clientY - box.top) / box.height);
  const column = index((event.clientX - box.left) / box.width);
  if (column < row) return;
  const {spans, filled, width} = squareAt(row, column);
  const starts = range(row * data.block, row === column ? width : data.block);
  fill('equation', make('h3', `Spans from ${starts} to ${range(column * data.block + 1, width)}`),
      make('p', `${filled.toLocaleString('en')} of ${counted(spans, 'cell')} filled.`));
}

function showDensity() {
  const filled = data.squares.reduce((sum, count) => sum + count, 0);
  const canvas = drawDensity();
  canvas.addEventListener('pointermove', tellSquare);
  canvas.addEventListener('pointerdown', tellSquare);
  fill('stage', canvas);
  fill('story', verdict(),
      make('p', `The input has ${counted(data.length, 'token')}. This page steps through inputs ` +
          `of up to ${data.limit}, so it shows the finished chart's density instead.`),
      make('p', `${filled.toLocaleString('en')} of ` +
          `${counted(data.length * (data.length + 1) / 2, 'cell')} hold a nonterminal. ` +
          'Rows are where spans start, and columns where they end.'));
  fill('equation', make('h3', 'Point at the chart'), make('p', 'to see how full that part is.'));
  const row = (tag, ...texts) => make('tr', texts.map((text) => make(tag, text)));
  fill('stack', make('table', row('th', 'Symbol', 'Cells', 'Longest span'),
      data.symbols.map(({name, cells, from, to}) =>
        row('td', make('code', name), cells.toLocaleString('en'), `${from} to ${to}`))));
  document.querySelector('footer').hidden = true;
}
