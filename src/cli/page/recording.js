// The recorded steps as a tree of calls, and the history of each cell. Nothing is parsed here.
'use strict';

const data = JSON.parse(byId('data').textContent);

// The kinds of valiant_step, and one more: a DIAGONAL is CYK's pass over the spans of one length.
const [TOKEN, CLOSURE, COMPLETION, PRODUCT, RETURN, DIAGONAL] = [0, 1, 2, 3, 4, 5];

const withArrow = (rule) => rule && rule.replace(' -> ', ' → ');

// The recorded calls on single cells, sorted by length, start and split. Either order multiplies
// only cells that are final, so each call finds the same reasons in both.
function inCykOrder(steps) {
  const found = new Map();
  steps.forEach(([kind, row, middle, column, side], time) => {
    if (side === 1 && (kind === PRODUCT || kind === COMPLETION)) {
      found.set(`${kind} ${row} ${middle} ${column}`, steps[time + 1].slice(5));
    }
  });

  const sorted = steps.slice(0, data.length);
  const call = (...site) =>
    sorted.push([...site, 1], [RETURN, 0, 0, 0, 1, ...found.get(site.join(' ')) || []]);
  for (let length = 1; length <= data.length; length++) {
    sorted.push([DIAGONAL, 0, 0, length, 0]);
    for (let row = 0, column = length; column <= data.length; row++, column++) {
      for (let middle = row + 1; middle < column; middle++) call(PRODUCT, row, middle, column);
      call(COMPLETION, row, 0, column);
    }
    sorted.push([RETURN, 0, 0, 0, 0]);
  }
  return sorted;
}

// A time is an index in the steps. A cell's facts are {time, reason, split}, and it is final
// from `finished` on.
class Recording {
  constructor(cyk) {
    this.cyk = cyk;
    this.steps = cyk ? inCykOrder(data.steps) : data.steps;
    this.reasons = data.reasons.map(([named, symbol, rule, written]) =>
      ({named, symbol, rule: withArrow(rule), written: withArrow(written)}));
    this.roots = [];
    this.side = data.steps[data.length][4];
    this.cells = Array.from({length: this.side ** 2}, () => ({facts: [], finished: Infinity}));
    let open = null;
    this.steps.forEach(([kind, row, middle, column, side, ...numbers], time) => {
      const reasons = numbers.map((number) => this.reasons[number]);
      if (kind === TOKEN) this.learn({row, column}, reasons, time);
      else if (kind === RETURN) open = this.leave(open, reasons, time);
      else open = this.enter({kind, row, middle, column, side, parent: open, called: time});
    });
  }

  cell(row, column) {
    return this.cells[row * this.side + column];
  }

  cellsIn(row, column, side) {
    return Array.from({length: side ** 2},
        (_, i) => this.cell(row + Math.floor(i / side), column + i % side));
  }

  isEmpty(row, column, side) {
    return this.cellsIn(row, column, side).every((cell) => cell.facts.length === 0);
  }

  // The cell's symbols at some time, each with its first fact; the grammar's own come first.
  symbols(row, column, time) {
    const firsts = new Map();
    for (const fact of this.cell(row, column).facts) {
      const key = fact.reason.named + fact.reason.symbol;
      if (fact.time <= time && !firsts.has(key)) firsts.set(key, fact);
    }
    return [...firsts.values()].sort(({reason: x}, {reason: y}) =>
      y.named - x.named || (x.symbol < y.symbol ? -1 : 1));
  }

  learn({kind, row, middle, column}, reasons, time) {
    const split = kind === PRODUCT ? middle : null;
    for (const reason of reasons) this.cell(row, column).facts.push({time, reason, split});
  }

  // An idle call is one that has nothing to work on.
  enter(call) {
    const {kind, row, middle, column, side} = call;
    call.children = [];
    call.idle = kind === PRODUCT ?
      this.isEmpty(row, middle, side) || this.isEmpty(middle, column, side) :
      kind !== DIAGONAL && this.isEmpty(row, column, side);
    (call.parent ? call.parent.children : this.roots).push(call);
    return call;
  }

  leave(call, reasons, time) {
    Object.assign(call, {reasons, returned: time});
    this.learn(call, reasons, time);
    if (call.kind !== PRODUCT) {
      for (const cell of this.cellsIn(call.row, call.column, call.side)) {
        cell.finished = Math.min(cell.finished, time);
      }
    }
    return call.parent;
  }

  // What the reader steps through. A call without children is one frame; others are two.
  frames(withIdle) {
    const frames = [{phase: 'start', time: data.length - 0.5}];
    const walk = (call) => {
      if (call.idle && !withIdle) return;
      if (call.children.length > 0) frames.push({phase: 'call', call, time: call.called});
      call.children.forEach(walk);
      frames.push({phase: call.children.length > 0 ? 'return' : 'whole', call, time: call.returned});
    };
    this.roots.forEach(walk);
    frames.push({phase: 'end', time: this.steps.length});
    return frames;
  }
}
