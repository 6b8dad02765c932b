// The controls, and the frame that they point at. The address keeps it, as in steps.html#12
// or steps.html#cyk-12.
'use strict';

class Stepper {
  constructor() {
    const nodes = treeNodes(data.tree);
    this.parse = parseCells(nodes, data.tokens);
    this.tree = nodes.length > 0 ? [make('h3', 'One parse'), drawTree(nodes)] : [];
    this.rules = new RuleList();
    this.selected = null;
    this.timer = null;
    this.listen();

    const [, cyk, index] = location.hash.match(/^#?(cyk-)?(\d*)/);
    this.setOrder(Boolean(cyk));
    this.go(Number(index));
  }

  setOrder(cyk) {
    this.recording = new Recording(cyk);
    this.frames = this.recording.frames(byId('idle').checked);
    this.matrix = new Matrix(this.recording, (cell) => this.select(cell));
    byId('order').value = cyk ? 'cyk' : 'valiant';
    byId('algorithm').textContent = cyk ? 'The CYK algorithm' : "Valiant's algorithm";
  }

  // Only the first frame and the last are the same in both orders.
  switchOrder() {
    const ended = this.frame.phase === 'end';
    this.setOrder(!this.recording.cyk);
    this.jump(ended ? this.last : 0);
  }

  get frame() {
    return this.frames[this.index];
  }

  get last() {
    return this.frames.length - 1;
  }

  go(index) {
    this.index = Math.max(0, Math.min(this.last, Math.round(index)));
    if (this.index === this.last) this.pause();
    this.show();
  }

  // Where `call` returns.
  endOf(call) {
    return call ? this.frames.findIndex((frame) => frame.time >= call.returned) : this.last;
  }

  over() {
    return this.frame.phase === 'call' ? this.endOf(this.frame.call) : this.index + 1;
  }

  moves() {
    return {
      first: () => 0,
      back: () => this.index - 1,
      step: () => this.index + 1,
      over: () => this.over(),
      out: () => this.endOf(this.frame.call && this.frame.call.parent),
      last: () => this.last,
    };
  }

  jump(index) {
    this.pause();
    this.go(index);
    if (location.protocol === 'about:') return; // in the playground's frame, which has no address
    history.replaceState(null, '', `#${this.recording.cyk ? 'cyk-' : ''}${this.index}`);
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = null;
    byId('play').textContent = 'Play';
  }

  play() {
    this.timer = setTimeout(() => this.play(), Number(byId('speed').value));
    byId('play').textContent = 'Pause';
    this.go(this.index === this.last ? 0 : this.index + 1);
  }

  select(cell) {
    const old = this.selected;
    this.selected = cell && old && old.row === cell.row && old.column === cell.column ? null : cell;
    this.show();
  }

  showIdle(wanted) {
    const {time} = this.frame;
    this.frames = this.recording.frames(wanted);
    this.jump(this.frames.findIndex((frame) => frame.time >= time));
  }

  onKey(event) {
    const buttons = {
      ArrowRight: 'step', PageDown: 'step', ArrowLeft: 'back', PageUp: 'back', ArrowDown: 'over',
      ArrowUp: 'out', Home: 'first', End: 'last', ' ': 'play', t: 'theme', T: 'theme',
    };
    const own = event.target.tagName === 'SELECT' ||
        (event.target.type === 'checkbox' && event.key === ' ');
    if (own || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === 'Escape') this.select(null);
    if (event.key === 'c' || event.key === 'C') this.switchOrder();
    if (!(event.key in buttons)) return;
    event.preventDefault();
    byId(buttons[event.key]).click();
  }

  listen() {
    for (const [id, move] of Object.entries(this.moves())) {
      byId(id).addEventListener('click', () => this.jump(move()));
    }
    byId('play').addEventListener('click', () => this.timer ? this.jump(this.index) : this.play());
    byId('position').addEventListener('input', (event) => this.jump(Number(event.target.value)));
    byId('idle').addEventListener('change', (event) => this.showIdle(event.target.checked));
    byId('order').addEventListener('change', (event) => {
      event.target.blur(); // gives the arrow keys back to the steps
      this.switchOrder();
    });
    document.addEventListener('keydown', (event) => this.onKey(event));
  }

  showInput() {
    const stretches = stretchesOf(this.frame);
    fill('input', data.tokens.map((token, i) => {
      const stretch = stretches.find(({from, to}) => from <= i && i < to);
      return make(stretch ? `code.${stretch.style}` : 'code', visible(token.text));
    }));
  }

  show() {
    const {recording, frame, selected} = this;
    const ended = frame.phase === 'end';
    this.matrix.show(frame, selected, ended ? this.parse : new Set());
    this.showInput();
    fill('story', tellStory(recording, frame));
    fill('cell', selected ? tellCell(recording, selected, frame.time) : []);
    fill('equation', recording.cyk ? tellLoops(frame) : tellEquation(frame));
    fill('stack', recording.cyk ? [] : tellStack(frame));
    fill('tree', ended ? this.tree : []);
    this.rules.mark(frame.call ? frame.call.reasons : []);
    Object.assign(byId('position'), {max: this.last, value: this.index});
    byId('counter').textContent = `${this.index} / ${this.last}`;
    document.body.dataset.phase = frame.phase;
  }
}

byId('grammar').textContent = data.grammar;
if (data.steps) new Stepper();
else showDensity();
