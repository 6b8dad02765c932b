// What a frame means, in words and equations, and which blocks it is about.
'use strict';

// A block's colour goes by its letter: A stands to the left of the target, and B below it.
const roleOf = (name) => ({A: 'left', B: 'right', X: 'target', Y: 'target'})[name[0]];

// Sets the names of blocks in a text, such as A12 or B′, in their colours.
function formula(text) {
  return text.split(/\b([ABXYCW]′?\d*)(?![a-z])/).map((piece, i) => {
    if (i % 2 === 0) return piece;
    const [, letter, index] = piece.match(/(\D+)(\d*)/);
    return make(`var.${roleOf(piece) || 'plain'}`, letter, index ? make('sub', index) : []);
  });
}

const CLOSURE_LINES = ['A′ = closure(A)', 'B′ = closure(B)', 'X = completion(A′, Y, B′)'];
const COMPLETION_LINES = [
  'X21 = completion(A22, Y21, B11)',
  'Y11 += A12 · X21',
  'X11 = completion(A11, Y11, B11)',
  'Y22 += X21 · B12',
  'X22 = completion(A22, Y22, B22)',
  'Y12 += A12 · X22',
  'Y12 += X11 · B12',
  'X12 = completion(A11, Y12, B22)',
];

// The line of its parent's equations that a call carries out, told by where it works.
function lineOf(call) {
  const {parent} = call;
  const lower = call.row > parent.row;
  const right = call.column > parent.column;
  if (parent.kind === CLOSURE) return call.kind === COMPLETION ? 2 : Number(lower);
  if (call.kind === COMPLETION) return right ? (lower ? 4 : 7) : (lower ? 0 : 2);
  if (!right) return 1;
  return lower ? 3 : call.middle < parent.column ? 5 : 6;
}

// The innermost closure or completion that is being split, and the call of it that is running.
function contextOf({call}) {
  let running = null;
  for (; call; running = call, call = call.parent) {
    if (call.kind !== PRODUCT && call.children.length > 0) return {call, running};
  }
  return null;
}

// The blocks to outline: the context's A, Y and B, and within them what the frame works on.
function blocksOf(frame) {
  const blocks = [];
  const add = (style, row, column, side, label) => blocks.push({style, row, column, side, label});
  const context = contextOf(frame);
  if (context) {
    const {kind, row, column, side} = context.call;
    const size = kind === CLOSURE ? side / 2 : side;
    const corner = kind === CLOSURE ? row + size : column;
    const solved = frame.phase === 'return' && !context.running;
    add('outline.left', row, row, size, 'A');
    add('outline.right', corner, corner, size, 'B');
    add('outline.target', row, corner, size, solved ? 'X' : 'Y');
  }
  const addCall = (style, {kind, row, middle, column, side}) => {
    add(`${style}.target`, row, column, side);
    if (kind === PRODUCT) add(`${style}.left`, row, middle, side);
    if (kind === PRODUCT) add(`${style}.right`, middle, column, side);
  };
  if (context && context.running) {
    if (context.running !== frame.call) addCall('factor', context.running);
    addCall('focus', frame.call);
  }
  return blocks;
}

// The stretches of input to colour: a product's two parts, or else all that the call can cover.
function stretchesOf({call}) {
  if (!call) return [];
  const {kind, row, middle, column, side} = call;
  if (kind !== PRODUCT || side > 1) return [{style: 'target', from: row, to: column + side - 1}];
  return [{style: 'left', from: row, to: middle}, {style: 'right', from: middle, to: column}];
}

const range = (first, side) => side === 1 ? `${first}` : `${first}–${first + side - 1}`;
const blockName = (row, column, side) => `(${range(row, side)}, ${range(column, side)})`;

function quoted(from, to) {
  const texts = data.tokens.slice(from, to).map((token) => visible(token.text));
  return make('code', texts.join(' '));
}

function clipped(items, most, more) {
  return items.length <= most ? items : [...items.slice(0, most), more(items.length - most)];
}

function setOf(recording, row, column, time, role) {
  const names = recording.symbols(row, column, time).map((fact) => fact.reason.symbol);
  return make(`code.${role}`, `{${clipped(names, 8, () => '…').join(', ')}}`);
}

function ruleItem(reason, ...rest) {
  const differs = reason.written && reason.written !== reason.rule;
  return make('li', make('code', reason.rule || reason.symbol), rest,
      differs ? make('small', 'in the grammar: ', make('code', reason.written)) : []);
}

function ruleList(reasons) {
  const items = reasons.map((reason) => ruleItem(reason));
  return make('ul', clipped(items, 5, (count) => make('li', `and ${count} more`)));
}

const paragraph = (text) => make('p', formula(text));

function tellProduct(recording, {phase, call, time}) {
  const {row, middle, column, side, reasons} = call;
  const title = make('h2', `Product into ${blockName(row, column, side)}`);
  if (call.idle) return [title, paragraph('A factor is empty, so there is nothing to add.')];
  if (phase === 'return') return [title, paragraph('All pairs of these two blocks have met.')];
  if (side > 1) {
    return [title, paragraph(`An ordinary matrix product of two finished ${side}×${side} blocks. ` +
        'It tries many ways to split many spans at once.')];
  }
  const made = [...new Set(reasons.map((reason) => reason.symbol))];
  return [
    title,
    make('p', setOf(recording, row, middle, time, 'left'), ' · ',
        setOf(recording, middle, column, time, 'right'), ' = ',
        make('code.target', made.length ? `{${clipped(made, 8, () => '…').join(', ')}}` : '∅')),
    made.length ? ruleList(reasons) : make('p', 'No rule joins a symbol of each, in this order.'),
  ];
}

function tellCompletion({phase, call}) {
  const {row, column, side, reasons} = call;
  const title = make('h2', `Completion of ${blockName(row, column, side)}`);
  if (call.idle) return [title, paragraph('Y is empty, so X is empty too. This costs nothing.')];
  if (phase === 'return') return [title, paragraph('X is complete: no cell of it can change now.')];
  if (side > 1) {
    return [title, paragraph('A and B are closed, and Y has every split that falls between them. ' +
        'The splits inside A and B remain. Start at the corner nearest the diagonal.')];
  }
  const lead = make('p', 'Every split of ', quoted(row, column), ' has been tried.');
  if (column === row + 1) lead.replaceChildren('The token ', quoted(row, column), ' has no splits.');
  lead.append(reasons.length ? ' Rules that need no split finish the cell:' : ' The cell is final.');
  return [title, lead, ruleList(reasons)];
}

function tellClosure({phase, call}) {
  const {row, side} = call;
  const title = make('h2', `Closure of position${side > 1 ? 's' : ''} ${range(row, side)}`);
  if (call.idle) return [title, paragraph('This block holds no token, so its closure is empty.')];
  if (phase === 'return') return [title, paragraph('Every span within these positions is known.')];
  return [title, paragraph('Close the two halves, A and B, each on its own. ' +
      'Then complete Y, which holds the spans that cross from one to the other.')];
}

function tellStart(recording) {
  const padding = recording.side > data.length + 1 ?
    ` It is padded to ${recording.side}×${recording.side}, so that it halves evenly.` : '';
  return [
    make('h2', 'The initial chart'),
    paragraph('Cell (i, j) is to hold the symbols that derive the input from position i to j. ' +
        `So far the matrix W has only the tokens, just above its diagonal.${padding}`),
    paragraph('The goal is its closure: the least C with C = W + C · C.'),
    make('p.hint', 'Keys: → step, ← back, ↓ over, ↑ out, Space play. Click a cell to look inside.'),
  ];
}

function tellEnd() {
  const start = make('code', data.start);
  if (data.length === 0) {
    return [verdict(), make('p', start, data.accepted ? ' derives' : ' does not derive',
        ' the empty word, whose chart has no cells.')];
  }
  return [verdict(), make('p', start, data.accepted ? ' is' : ' is not',
      ` in cell (0, ${data.length}), which spans the whole input.`,
      data.accepted ? ' The cells of one parse are marked.' : '')];
}

function tellStory(recording, frame) {
  if (frame.phase === 'start') return tellStart(recording);
  if (frame.phase === 'end') return tellEnd();
  if (frame.call.kind === PRODUCT) return tellProduct(recording, frame);
  return frame.call.kind === CLOSURE ? tellClosure(frame) : tellCompletion(frame);
}

function tellEquation(frame) {
  const context = contextOf(frame);
  if (!context) return [];
  const closing = context.call.kind === CLOSURE;
  const lines = closing ? CLOSURE_LINES : COMPLETION_LINES;
  const outside = frame.phase === 'return' ? lines.length : -1;
  const current = context.running ? lineOf(context.running) : outside;
  const style = (i) => i === current ? 'li.current' : i < current ? 'li.done' : 'li';
  return [
    make('h3', 'Solving ', formula(closing ? 'C = W + C · C' : 'X = Y + A · X + X · B')),
    make('ol', lines.map((line, i) => make(style(i), formula(line)))),
  ];
}

function tellStack({call}) {
  const items = [];
  for (; call; call = call.parent) {
    const {kind, row, middle, column, side} = call;
    const place = kind === CLOSURE ? range(row, side) : kind === COMPLETION ?
      blockName(row, column, side) :
      `${blockName(row, middle, side)} · ${blockName(middle, column, side)}`;
    items.unshift(make('li', make('b', ['', 'closure', 'completion', 'product'][kind]), ` ${place}`));
  }
  items.forEach((item, depth) => item.style.setProperty('--depth', depth));
  return items.length ? [make('h3', 'Call stack'), make('ol', items)] : [];
}

function tellCell(recording, {row, column}, time) {
  const cell = recording.cell(row, column);
  const items = cell.facts.filter((fact) => fact.time <= time)
      .sort((x, y) => y.reason.named - x.reason.named)
      .map(({reason, split}) => ruleItem(reason, split === null ?
        make('span.split', reason.rule ? 'no split' : 'the token') :
        make('span.split', `split at ${split}: `, make('span.left', quoted(row, split)), ' ',
            make('span.right', quoted(split, column)))));
  const final = cell.finished <= time;
  return [
    make('h3', `Cell (${row}, ${column}) spans `, quoted(row, column)),
    make('ul', clipped(items, 200, (count) => make('li', `and ${count} more`))),
    make('p.hint', items.length ? '' : 'It is empty. ', final ? 'It is final.' : 'It may yet grow.'),
  ];
}
