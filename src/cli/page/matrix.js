// The padded matrix, as a grid. Its first row holds the tokens, and its diagonal the positions.
'use strict';

const MAX_LINES = 4;
const ALIKE_LETTERS = 7; // tokens of up to this many letters all have one size

const lettersOf = (text) => [...text].reduce((sum, c) => sum + (c >= '\u2e80' ? 1.7 : 1), 0);

class Matrix {
  constructor(recording, onSelect) {
    const side = recording.cyk ? data.length + 1 : recording.side; // CYK needs no padding
    const padding = side - data.length - 1;
    this.recording = recording;
    this.element = byId('matrix');
    this.element.replaceChildren();
    this.blocks = [];
    this.cells = [];
    // Padding is drawn narrow, to leave the room to the cells that matter.
    const narrow = Math.min(0.3, 1.6 / padding);
    const tracks = `repeat(${data.length + 1}, minmax(0, 1fr))` +
        ` minmax(0, ${narrow}fr)`.repeat(padding);
    this.element.style.gridTemplate = `minmax(0, 0.6fr) ${tracks} / ${tracks}`;
    this.element.style.setProperty('--across', data.length + 1 + narrow * padding);
    const hasPart = (pattern) => recording.reasons.some(({named, rule, symbol}) =>
      rule && !named && pattern.test(symbol));
    byId('padded').hidden = padding === 0;
    byId('fronts').hidden = !hasPart(/^⟨/);
    byId('groups').hidden = !hasPart(/#\d+$/);
    const texts = data.tokens.map((token) => visible(token.text));
    const letters = Math.min(ALIKE_LETTERS, Math.max(...texts.map(lettersOf)));
    texts.forEach((text, i) => this.place(this.fitted('token', text, letters), -1, i + 1));
    for (let row = 0; row < side; row++) {
      for (let column = row; column < side; column++) this.addCell(row, column, onSelect);
    }
  }

  place(element, row, column, side = 1) {
    element.style.gridArea = `${row + 2} / ${column + 1} / span ${side} / span ${side}`;
    this.element.append(element);
    return element;
  }

  // The style sheet sizes the text by how much of it there is.
  fit(element, lines, letters = 1) {
    element.style.setProperty('--lines', Math.max(1, lines.length));
    element.style.setProperty('--letters', Math.max(letters, ...lines.map(lettersOf)));
    return element;
  }

  fitted(style, text, letters) {
    return this.fit(make(`div.${style}`, make('span', text)), [text], letters);
  }

  addCell(row, column, onSelect) {
    if (column > data.length) {
      this.place(make('div.padding'), row, column);
    } else if (row === column) {
      this.place(this.fitted('position', `${row}`), row, column);
    } else {
      const element = this.place(make('button.cell'), row, column);
      Object.assign(element.dataset, {from: row, to: column});
      element.addEventListener('click', () => onSelect({row, column}));
      this.cells.push({row, column, element});
    }
  }

  // A cell has room for a few symbols, so parts of rules give way to the grammar's own.
  showSymbols({row, column, element}, frame) {
    const facts = this.recording.symbols(row, column, frame.time);
    const named = facts.filter((fact) => fact.reason.named);
    const wanted = named.length > 0 ? named : facts;
    const shown = wanted.slice(0, wanted.length > MAX_LINES ? MAX_LINES - 1 : MAX_LINES);
    const lines = shown.map(({reason, time}) => {
      const line = make(reason.named ? 'b' : 'i', reason.symbol);
      line.classList.toggle('fresh', time === frame.time);
      return line;
    });
    if (shown.length < wanted.length) lines.push(make('i', `+${wanted.length - shown.length}`));
    element.replaceChildren(...lines);
    this.fit(element, lines.map((line) => line.textContent));
    element.dataset.symbols = JSON.stringify(named.map((fact) => fact.reason.symbol));
    element.title = `(${row}, ${column}) ${facts.map((fact) => fact.reason.symbol).join(', ')}`;
    element.tabIndex = facts.length > 0 ? 0 : -1;
  }

  // A step changes few cells, so the others keep their symbols.
  showCell(cell, frame, selected, parse) {
    const {row, column, element} = cell;
    const {facts, finished} = this.recording.cell(row, column);
    const known = facts.filter((fact) => fact.time <= frame.time);
    const state = `${known.length} ${known.length > 0 && known.at(-1).time === frame.time}`;
    if (state !== cell.state) this.showSymbols(cell, frame);
    cell.state = state;

    const classes = {
      final: finished <= frame.time,
      filled: known.length > 0,
      selected: selected !== null && selected.row === row && selected.column === column,
      parsed: parse.has(`${row} ${column}`),
      answer: row === 0 && column === data.length,
    };
    for (const [name, on] of Object.entries(classes)) element.classList.toggle(name, on);
  }

  show(frame, selected, parse) {
    for (const cell of this.cells) this.showCell(cell, frame, selected, parse);
    for (const block of this.blocks) block.remove();
    this.blocks = blocksOf(frame).map(({style, row, column, side, label}) =>
      this.place(make(`div.block.${style}`, label ? make('span', label) : []), row, column, side));
  }
}
