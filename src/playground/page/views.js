// What the tabs show. A view is given a job, with which it runs commands and shows its result.
/* global counted, visible, treeNodes, parseCells, drawTree, MAX_TREE_NODES */
'use strict';

const MAX_TEXT = 150000;
const SENTENCES = 40;
const MAX_ROOMY_TOKENS = 9;
const MAX_DRAWN_LEAVES = 24;
const MAX_OUTLINE_DEPTH = 100; // browsers lay out nested elements by recursion

const notice = (...children) => make('p.notice', ...children);

function button(label, action, properties = {}) {
  const element = Object.assign(make('button', label), properties);
  element.addEventListener('click', action);
  return element;
}

const restLeftOut = (truncated) => truncated ? [notice('The rest is too long to show here.')] : [];

async function printed(job, words) {
  const {out, truncated} = await job.run(words, MAX_TEXT);
  return [make('pre', out), ...restLeftOut(truncated)];
}

// ---- The tree ----

// A line for each node. A node over one leaf shares the leaf's line.
function outlineTree(root) {
  const items = new Map([[root, make('li')]]);
  for (const [node, item] of items) {
    const children = node.children || [];
    const leaf = !node.children ? node : children.length === 1 && !children[0].children && children[0];
    const label = make('span', node.children ? make('b', node.symbol, ' ') : [], leaf ? visible(leaf.text) : []);
    Object.assign(label.dataset, {start: node.start, end: node.end});
    item.append(label);
    if (!leaf) item.append(make('ul', children.map((child) => items.set(child, make('li')).get(child))));
  }
  return make('ul.outline', items.get(root));
}

// Pointing at a node lights its text in the input.
function liveTree(job, picture) {
  picture.addEventListener('pointerover', ({target}) => {
    const label = target.closest('[data-start]');
    job.input.light(...label ? [Number(label.dataset.start), Number(label.dataset.end)] : []);
  });
  picture.addEventListener('pointerleave', () => job.input.light());
  return picture;
}

// Draws a tree if it is narrow and outlines it otherwise, until the reader chooses.
function showTree(job, nodes, chooser) {
  const deep = nodes.at(-1).depth > MAX_OUTLINE_DEPTH;
  const wide = nodes.filter((node) => !node.children).length > MAX_DRAWN_LEAVES;
  const outlined = !deep && (job.outlined === null ? wide : job.outlined);
  const other = button(outlined ? 'Draw' : 'Outline', () => {
    job.outlined = !outlined;
    showTree(job, nodes, chooser);
  }, {id: 'outline', hidden: deep});
  job.show(make('div.bar', chooser, other),
      liveTree(job, outlined ? outlineTree(nodes[0]) : make('div.centre', drawTree(nodes))));

  const view = byId('view');
  const root = view.querySelector('[data-start]').getBoundingClientRect();
  if (!outlined) view.scrollLeft += root.left - view.getBoundingClientRect().left - view.clientWidth / 2;
}

function treeChooser(job, count) {
  const number = job.treeNumber;
  if (count === '1') return [make('span.hint', 'The only tree')];
  const total = count === 'infinite' ? 'infinitely many' :
    count.length > 15 ? `about ${count[0]}.${count[1]} × 10^${count.length - 1}` : Number(count).toLocaleString('en');
  return [
    button('‹', () => job.chooseTree(number - 1), {id: 'earlier', disabled: number === 1, ariaLabel: 'The tree before'}),
    button('›', () => job.chooseTree(number + 1), {id: 'later', disabled: `${number}` === count, ariaLabel: 'The next tree'}),
    make('span', make('b.warning', 'Ambiguous: '), `tree ${number} of ${total}`),
  ];
}

async function viewTree(job) {
  if (!job.accepted) {
    return job.show(notice('A rejected input has no tree. The chart shows the parts that do fit.'));
  }

  const focused = document.activeElement.id;
  const {out, truncated} = await job.run(['parse', '--json', '-n', `${job.treeNumber}`, 'grammar', 'input']);
  const nodes = truncated ? [] : treeNodes(JSON.parse(out).trees.at(-1));
  if (truncated || nodes.length > MAX_TREE_NODES) {
    return job.show(await printed(job, ['parse', '--format=tree', 'grammar', 'input']));
  }

  // Counting can take far longer than one tree, so the tree does not wait for it.
  const chooser = make('div.chooser');
  showTree(job, nodes, chooser);
  const counting = await job.attempt(['count', 'grammar', 'input']);
  chooser.append(...counting.status === 0 ? treeChooser(job, counting.out.trim()) :
    [make('span.hint', 'The trees could not be counted.')]);
  if (focused && document.activeElement === document.body && byId(focused)) byId(focused).focus();
}

// ---- The chart ----

// The textbook's triangle: a row for each length, and each cell above its first token.
function chartTable({tokens, tree, start}, cells) {
  const parse = parseCells(treeNodes(tree), tokens);
  const symbols = new Map(cells.map(({from, to, symbols}) => [`${from} ${to}`, symbols]));
  const cell = (from, to) => {
    const names = clipped(symbols.get(`${from} ${to}`) || [], 12, (count) => `+${count}`);
    const element = make(parse.has(`${from} ${to}`) ? 'td.parsed' : 'td', names.join(' '));
    element.title = tokens.slice(from, to).map((token) => visible(token.text)).join(' ');
    return element;
  };

  const rows = tokens.map((_, i) => {
    const length = tokens.length - i;
    return make('tr', make('th.hint', `${length}`),
        Array.from({length: i + 1}, (_, from) => cell(from, from + length)));
  });
  return [
    make('p.bar.hint', 'A cell holds the symbols that derive a stretch of the input. Its row is the length, ' +
        'and it stands above its first token. ',
    tree ? `${start} is in the top cell, and the cells of one parse are marked.` : `${start} is not in the top cell.`),
    make('div.centre', make(tokens.length > MAX_ROOMY_TOKENS ? 'table.chart.tight' : 'table.chart', rows,
        make('tr', make('th'), tokens.map((token) => make('th', visible(token.text)))))),
  ];
}

// The stepper's data has the tokens, for an input that is short enough to draw.
async function viewChart(job) {
  const page = await job.run(['chart', '--format=html', 'grammar', 'input']);
  const found = page.out.match(/type="application\/json">([^<]*)</);
  const chart = found ? JSON.parse(found[1]) : {};
  if (chart.length === 0) return job.show(notice('The chart of the empty word has no cells.'));
  if (!chart.tokens) return job.show(await printed(job, ['chart', 'grammar', 'input']));

  const {out} = await job.run(['chart', '--json', 'grammar', 'input']);
  job.show(chartTable(chart, JSON.parse(out).cells));
}

// ---- The stepper ----

function shareTheme() {
  const frame = byId('view').querySelector('iframe');
  if (!frame || !frame.contentDocument.documentElement) return;
  frame.contentDocument.documentElement.dataset.theme = document.documentElement.dataset.theme || 'light';
}

async function viewSteps(job) {
  const {out, truncated} = await job.run(['chart', '--format=html', 'grammar', 'input']);
  if (truncated) return job.show(notice('There are too many steps to show here. Try a shorter input.'));

  const frame = Object.assign(make('iframe.loading'), {title: 'The algorithm, step by step', srcdoc: out});
  frame.addEventListener('load', () => {
    frame.contentDocument.documentElement.classList.add('framed');
    frame.classList.remove('loading');
    shareTheme();
    if (document.activeElement.closest('#tabs')) frame.focus(); // so that the arrow keys step
  });
  job.show(frame);
}

// ---- The grammar's own views ----

// The steps come as comments, a heading and its indented lines each, and then comes the grammar.
function cnfLine(line) {
  const [, lead, text] = line.match(/^(#? *)(.*)/s);
  if (line.startsWith('%start ')) return [make('h3', 'The result'), make('pre', line)];
  if (lead === '# ') return make('h3', text);
  if (lead !== '#   ') return make('pre', text);
  const style = {'+ ': 'pre.added', '- ': 'pre.removed'}[text.slice(0, 2)];
  return make(style || 'p.hint', text);
}

async function viewCnf(job) {
  const {out, truncated} = await job.run(['cnf', '--steps', 'grammar'], MAX_TEXT);
  job.show(make('div.report', out.split('\n').map(cnfLine)), restLeftOut(truncated));
}

function findingMessage({kind, line, column, message, fix, sentence}) {
  if (kind !== 'ambiguous') return {severity: 'warning', line, column, text: message, fix};
  return {severity: 'warning', text: `ambiguous: ${sentence ? `“${sentence}”` : 'the empty word'} has two trees`};
}

function ambiguityReport(job, {findings, unambiguous_below: below}) {
  const found = findings.find(({kind}) => kind === 'ambiguous');
  if (!found) {
    return make('p', below === 'inf' ? 'No sentence is ambiguous: every one was tried.' :
      below === 0 ? 'The grammar is too large to search for ambiguity.' :
      `No sentence of up to ${counted(below - 1, 'token')} is ambiguous. Longer ones were not tried.`);
  }
  return [
    make('p', 'A shortest sentence with two trees: ', sentenceButton(job, found.sentence)),
    make('div.pair', found.trees.map((tree) => make('div', drawTree(treeNodes(tree))))),
  ];
}

async function viewLint(job) {
  const lint = JSON.parse((await job.run(['lint', '--json', 'grammar'])).out);
  const facts = [
    ['notation', lint.notation], ['start', lint.start], ['tokens', lint.tokens],
    ['size', ['rule', 'nonterminal', 'terminal'].map((noun) => counted(lint[`${noun}s`], noun)).join(', ')],
    ['form', `${lint.boolean ? 'Boolean' : 'context-free'}, ${lint.cnf ? 'in' : 'not in'} CNF`],
    ...(lint.decisions || []).map(({topic, text}) => [topic, text]),
  ];
  const mistakes = lint.findings.filter(({kind}) => kind !== 'ambiguous').map(findingMessage);
  job.show(make('div.report',
      make('h3', 'How the grammar was read'),
      make('dl', facts.map(([topic, text]) => [make('dt', topic), make('dd', text)])),
      make('h3', 'Mistakes'),
      mistakes.length === 0 ? make('p', 'None found.') : messageList(mistakes),
      make('h3', 'Ambiguity'), ambiguityReport(job, lint)));
}

function sentenceButton(job, sentence) {
  const label = sentence.split(' ').map(visible).join(' ');
  return button(sentence ? make('code', label) : 'the empty word', () => job.tryInput(sentence),
      {className: 'sentence', title: 'Make this the input'});
}

// The search in a Boolean grammar may give up, after it has found some.
async function viewSentences(job) {
  const words = ['generate', '--json', '-n', `${SENTENCES}`, 'grammar'];
  const {out, status, messages} = await job.run(words, MAX_TEXT).catch((trouble) => trouble);
  const sentences = out.split('\n').slice(0, -1).map((line) => JSON.parse(line).sentence);
  job.show(make('p.bar.hint', 'The shortest sentences of the grammar. Pick one to see its tree.'),
      make('div.sentences', sentences.map((sentence) => sentenceButton(job, sentence))),
      status === 2 ? messageList(messages) : []);
}

const VIEWS = new Map([
  ['tree', {title: 'Tree', fill: viewTree, needsVerdict: true}],
  ['chart', {title: 'Chart', fill: viewChart, needsVerdict: true}],
  ['steps', {title: 'Steps', fill: viewSteps, needsVerdict: true}],
  ['cnf', {title: 'CNF', fill: viewCnf}],
  ['lint', {title: 'Lint', fill: viewLint}],
  ['sentences', {title: 'Sentences', fill: viewSentences}],
]);
