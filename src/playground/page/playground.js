// Ties the fields to the address, and to the commands that run after each change.
'use strict';

const OPTIONS = ['notation', 'tokens', 'start', 'precedence'];
const FIELDS = ['grammar', 'input', ...OPTIONS];
const FIRST_EXAMPLE = 'english.cnf';
const TYPING_PAUSE = 120;

const {examples, wasm} = JSON.parse(byId('data').textContent);

const shellWord = (word) => /^[\w=.-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

function optionWords() {
  return OPTIONS.filter((id) => byId(id).value)
      .map((id) => id === 'precedence' ? '--no-precedence' : `--${id}=${byId(id).value}`);
}

// Runs a command on the fields that it names as files.
function runOnFields(runner, [command, ...words], limit) {
  const files = Object.fromEntries(['grammar', 'input'].filter((id) => words.includes(id))
      .map((id) => [id, byId(id).value]));
  return runner.run([command, ...optionWords(), ...words], files, limit);
}

function showVerdict(style, text) {
  Object.assign(byId('verdict'), {className: style, textContent: text});
}

function showOptions(wanted) {
  byId('options').hidden = !wanted;
  byId('show-options').ariaExpanded = wanted;
}

class Playground {
  constructor(module) {
    this.runner = new Runner(module);
    this.linter = new Runner(module); // its own, since typing an input must not end it
    this.grammar = new Editor(byId('grammar'));
    this.input = new Editor(byId('input'));
    this.view = 'tree';
    this.treeNumber = 1;
    this.outlined = null; // until the reader chooses
    this.accepted = null; // while there is no verdict
    this.grammarErrors = [];
    this.findings = [];
    this.linted = false;
    this.timer = null;

    this.listen();
    this.readAddress();
  }

  // ---- The state, and the address that holds it ----

  load(state) {
    for (const id of FIELDS) {
      byId(id).value = state[id] || '';
      if (byId(id).selectedIndex === -1) byId(id).value = '';
    }
    if (VIEWS.has(state.view)) this.view = state.view;
    showOptions(optionWords().length > 0);
    this.outlined = null;
    for (const pane of document.querySelectorAll('.editor, #view')) pane.scrollTo(0, 0);
    this.grammar.clear();
    this.input.clear();
    this.changed('grammar');
  }

  readAddress() {
    const state = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
    const named = (wanted) => examples.find(({name}) => name === wanted);
    this.load('grammar' in state ? state : {...named(state.example) || named(FIRST_EXAMPLE), ...state});
  }

  address() {
    const state = new URLSearchParams(FIELDS.map((id) => [id, byId(id).value])
        .filter(([id, value]) => value || id === 'grammar'));
    if (this.view !== 'tree') state.set('view', this.view);
    return `${location.href.split('#')[0]}#${state}`;
  }

  // Browsers refuse an address that is very long, or that changes very often.
  writeAddress() {
    try {
      history.replaceState(null, '', this.address());
    } catch (error) {
      if (!(error instanceof DOMException)) throw error;
    }
  }

  async share() {
    const say = (text) => byId('share').textContent = text;
    try {
      await navigator.clipboard.writeText(this.address());
      say('Copied');
    } catch (error) {
      say('Copy the address');
    }
    setTimeout(() => say('Copy link'), 2000);
  }

  // ---- Running commands ----

  // Work on the old text ends at once. Work on the new one starts when the typing pauses.
  changed(id) {
    this.runner.stop();
    this.treeNumber = 1;
    if (id !== 'input') {
      this.linter.stop();
      this.linted = false;
      this.findings = [];
      this.grammarErrors = [];
    }
    byId('verdict').classList.add('pending');
    const example = examples.find(({grammar}) => grammar === byId('grammar').value);
    byId('example').value = example ? example.name : '';

    document.body.dataset.state = 'working';
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.update(), TYPING_PAUSE);
  }

  async update() {
    this.runner.stop();
    clearTimeout(this.timer);
    this.writeAddress();
    document.body.dataset.state = 'working';
    for (const tab of byId('tabs').children) tab.ariaPressed = tab.value === this.view;

    if (!this.linted) this.lint();
    await this.check();
    await this.fillView();
    document.body.dataset.state = 'done';
  }

  stop() {
    this.runner.stop();
    clearTimeout(this.timer);
    if (this.linter.busy) this.linted = false;
    this.linter.stop();
    if (byId('verdict').classList.contains('pending')) showVerdict('', 'Stopped');
    this.show(notice('Stopped. ', button('Run again', () => this.update())));
    document.body.dataset.state = 'done';
  }

  showGrammarMessages() {
    this.grammar.tell(this.grammarErrors.length > 0 ? this.grammarErrors : this.findings);
  }

  async lint() {
    this.linted = true;
    fill('facts');
    const {status, out, messages} = await runOnFields(this.linter, ['lint', '--json', 'grammar']);
    this.findings = messages;
    if (status < 2) {
      const {notation, tokens, start, findings} = JSON.parse(out);
      this.findings = [...messages, ...findings.map(findingMessage)];
      fill('facts', `${notation} · ${tokens} · starts at ${start}`);
    }
    this.showGrammarMessages();
  }

  async check() {
    this.accepted = null;
    byId('verdict').classList.add('pending');
    const {status, messages} = await this.attempt(['check', 'grammar', 'input']);
    const ofGrammar = messages.filter(({file}) => file === 'grammar');
    this.grammarErrors = ofGrammar.some(({severity}) => severity === 'error') ? ofGrammar : [];
    this.showGrammarMessages();
    this.input.tell(messages.filter(({file}) => file !== 'grammar'));

    if (status < 2) this.accepted = status === 0;
    if (status === 0) showVerdict('accept', '✓ Accepted');
    else if (status === 1) showVerdict('reject', '✗ Rejected');
    else showVerdict('', this.grammarErrors.length > 0 ? 'The grammar has an error' : 'No verdict');
  }

  async fillView() {
    const view = VIEWS.get(this.view);
    fill('command');
    if (view.needsVerdict && this.accepted === null) {
      return this.show(notice(this.grammarErrors.length > 0 ?
        'Put the grammar right, and the result will show here.' : 'There is no verdict to show.'));
    }
    try {
      await view.fill(this);
    } catch (error) {
      this.show(messageList(error.messages || [{severity: 'error', text: `this cannot be shown: ${error.message}`}]));
    }
  }

  // ---- What a view may ask of its job ----

  attempt(words, limit) {
    return runOnFields(this.runner, words, limit);
  }

  // Like `attempt`, but the command is shown under the view, and a result of status 2 is thrown.
  async run(words, limit) {
    const [command, ...rest] = words.filter((word) => word !== '--json');
    fill('command', `$ valiant ${[command, ...optionWords(), ...rest].map(shellWord).join(' ')}`);
    const result = await this.attempt(words, limit);
    if (result.status === 2) throw result;
    return result;
  }

  show(...children) {
    byId('view').replaceChildren(...children.flat());
  }

  chooseTree(number) {
    this.treeNumber = number;
    this.update();
  }

  tryInput(text) {
    byId('input').value = text;
    this.view = 'tree';
    this.input.clear();
    this.changed('input');
  }

  // ---- The controls ----

  listen() {
    const on = (id, event, action) => byId(id).addEventListener(event, action);
    fill('tabs', [...VIEWS].map(([value, {title}]) => button(title, () => {
      this.view = value;
      byId('view').scrollTo(0, 0);
      this.update();
    }, {value})));
    byId('example').append(...examples.map(({name}) => make('option', name)));

    for (const id of FIELDS) on(id, 'input', () => this.changed(id));
    on('example', 'change', ({target}) => {
      if (!target.value) return;
      history.pushState(null, '', this.address()); // so that Back brings what was typed back
      this.load(examples.find(({name}) => name === target.value));
    });
    on('stop', 'click', () => this.stop());
    on('share', 'click', () => this.share());
    on('theme', 'click', shareTheme);
    on('show-options', 'click', () => showOptions(byId('options').hidden));
    on('widen', 'click', ({target}) => {
      target.ariaPressed = document.body.classList.toggle('wide');
      for (const frame of document.querySelectorAll('iframe')) frame.focus(); // it takes the arrow keys
    });
    window.addEventListener('popstate', () => this.readAddress());
  }
}

compile(wasm).then((module) => new Playground(module), (error) =>
  fill('view', notice(`This browser cannot run the playground: ${error.message}`)));
