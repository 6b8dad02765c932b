// What a frame means, in words and equations, and which blocks it is about.
'use strict';

// Blocks are named by words, since any capital letter may be one of the grammar's nonterminals.
const BLOCK_ROLES = {left: 'left', right: 'right', cross: 'target'};

// Sets the names of blocks in a text, such as {left} or {cross21}, in their colours.
function formula(text) {
  return text.split(/\{(.*?)\}/).map((piece, i) => {
    if (i % 2 === 0) return piece;
    const [, name, index] = piece.match(/(\D+)(\d*)/);
    return make(`var.${BLOCK_ROLES[name] || 'plain'}`, name, index ? make('sub', index) : []);
  });
}

const CLOSURE_EQUATION = '{chart} = {tokens} + {chart} · {chart}';
const CLOSURE_LINES = ['closure({left})', 'closure({right})', 'completion({left}, {cross}, {right})'];
const COMPLETION_EQUATION = '{cross} ⊇ {left} · {cross} + {cross} · {right}';
const COMPLETION_LINES = [
  'completion({left22}, {cross21}, {right11})',
  '{cross11} += {left12} · {cross21}',
  'completion({left11}, {cross11}, {right11})',
  '{cross22} += {cross21} · {right12}',
  'completion({left22}, {cross22}, {right22})',
  '{cross12} += {left12} · {cross22}',
  '{cross12} += {cross11} · {right12}',
  'completion({left11}, {cross12}, {right22})',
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
    const splits = call.kind === CLOSURE || call.kind === COMPLETION;
    if (splits && call.children.length > 0) return {call, running};
  }
  return null;
}

// The blocks to outline: the context's left, cross and right, and within them what the frame works on.
function blocksOf(frame) {
  const blocks = [];
  const add = (style, row, column, side, label) => blocks.push({style, row, column, side, label});
  const context = contextOf(frame);
  if (context) {
    const {kind, row, column, side} = context.call;
    const size = kind === CLOSURE ? side / 2 : side;
    const corner = kind === CLOSURE ? row + size : column;
    add('outline.left', row, row, size, 'left');
    add('outline.right', corner, corner, size, 'right');
    add('outline.target', row, corner, size, 'cross');
  }
  const addCall = (style, {kind, row, middle, column, side}) => {
    add(`${style}.target`, row, column, side);
    if (kind === PRODUCT) add(`${style}.left`, row, middle, side);
    if (kind === PRODUCT) add(`${style}.right`, middle, column, side);
  };
  const {call} = frame;
  if (call && call.kind === DIAGONAL) {
    for (const child of call.children) if (child.kind === COMPLETION) addCall('focus', child);
  } else if (call && (!context || context.running)) {
    if (context && context.running !== call) addCall('factor', context.running);
    addCall('focus', call);
  }
  return blocks;
}

// The stretches of input to colour: a product's two parts, or else all that the call can cover.
function stretchesOf({call}) {
  if (!call || call.kind === DIAGONAL) return [];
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
  if (call.idle) return [title, paragraph('Nothing has landed here, so it stays empty.')];
  if (phase === 'return') return [title, paragraph('No cell of {cross} can change now.')];
  if (side > 1) {
    return [title, paragraph('Blocks {left} and {right} are closed, and {cross} has every split that ' +
        'falls between them. The splits inside them remain. Start nearest the diagonal.')];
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
  return [title, paragraph('Close the two halves, {left} and {right}, each on its own. ' +
      'Then complete {cross}, which holds the spans that reach from one into the other.')];
}

function tellDiagonal({phase, call}) {
  const title = make('h2', `Spans of ${counted(call.column, 'token')}`);
  if (phase === 'return') return [title, paragraph('This diagonal is final.')];
  if (call.column === 1) return [title, paragraph('CYK starts with the tokens themselves.')];
  return [title, paragraph('All shorter spans are final. Take these cells one by one, and try ' +
      `${counted(call.column - 1, 'split')} of each.`)];
}

function tellStart(recording) {
  const padding = !recording.cyk && recording.side > data.length + 1 ?
    ` It is padded to ${recording.side}×${recording.side}, so that it halves evenly.` : '';
  return [
    make('h2', 'The initial chart'),
    paragraph('Cell (i, j) is to hold the symbols that derive the input from position i to j. ' +
        `So far the matrix has only the tokens, just above its diagonal.${padding}`),
    paragraph(recording.cyk ? 'CYK fills it a cell at a time, from short spans to long ones.' :
      `The goal is its closure: the least solution of ${CLOSURE_EQUATION}.`),
    make('p.hint', 'Keys: → step, ← back, ↓ over, ↑ out, Space play, C the other order. ' +
        'Click a cell to look inside.'),
  ];
}

function verdict() {
  return data.accepted ? make('h2.accept', 'Accepted') : make('h2.reject', 'Rejected');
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
  if (frame.call.kind === DIAGONAL) return tellDiagonal(frame);
  return frame.call.kind === CLOSURE ? tellClosure(frame) : tellCompletion(frame);
}

// CYK's three loops, with the values that they have reached.
function tellLoops({call}) {
  if (!call) return [];
  const {kind, row, middle, column} = call;
  const inCell = kind !== DIAGONAL;
  const line = (depth, current, text, value) => {
    const item = make(current ? 'li.current' : 'li', text, value ? make('span.split', value) : []);
    item.style.setProperty('--depth', depth);
    return item;
  };
  return [make('h3', "CYK's loops"), make('ol', [
    line(0, !inCell, 'for each length', `${column - row}`),
    line(1, false, 'for each cell (i, j)', inCell && `(${row}, ${column})`),
    line(2, false, 'for each split k', kind === PRODUCT && `${middle}`),
    line(3, kind === PRODUCT, '(i, j) += (i, k) · (k, j)'),
    line(2, kind === COMPLETION, 'complete (i, j)'),
  ])];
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
    make('h3', formula(closing ? CLOSURE_EQUATION : COMPLETION_EQUATION)),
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
