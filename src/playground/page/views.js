// What the tabs show. A view is given a job, with which it runs commands and shows its result.
/* global counted, visible, treeNodes, parseCells, drawTree, MAX_TREE_NODES */
'use strict';

const MAX_TEXT = 150000;
const SENTENCES = 40;

const notice = (...children) => make('p.notice', ...children);

function button(label, action, properties = {}) {
  const element = Object.assign(make('button', label), properties);
  element.addEventListener('click', action);
  return element;
}

// A command's output as it stands, with a style for each line that `styleOf` names one for.
async function printed(job, words, styleOf = () => '') {
  const {out, clipped} = await job.run(words, MAX_TEXT);
  const text = make('pre');
  for (const line of out.split('\n')) {
    text.append(styleOf(line) ? make(`span.${styleOf(line)}`, line) : line, '\n');
  }
  return clipped ? [text, notice('The rest is too long to show here.')] : [text];
}

// ---- The tree ----

// Pointing at a node lights its text in the input.
function liveTree(job, nodes) {
  const picture = drawTree(nodes);
  picture.addEventListener('pointerover', ({target: {dataset}}) => {
    if (dataset.start) job.input.light(Number(dataset.start), Number(dataset.end));
    else job.input.light();
  });
  picture.addEventListener('pointerleave', () => job.input.light());
  return make('div.centre', picture);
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

  const {out, clipped} = await job.run(['parse', '--json', '-n', `${job.treeNumber}`, 'grammar', 'input']);
  const nodes = clipped ? [] : treeNodes(JSON.parse(out).trees.at(-1));
  if (clipped || nodes.length > MAX_TREE_NODES) {
    return job.show(await printed(job, ['parse', '--format=tree', 'grammar', 'input']));
  }

  // Counting can take far longer than one tree, so the tree does not wait for it.
  const bar = make('div.bar');
  job.show(bar, liveTree(job, nodes));
  const counting = await job.attempt(['count', 'grammar', 'input']);
  bar.append(...counting.status === 0 ? treeChooser(job, counting.out.trim()) :
    [make('span.hint', 'The trees could not be counted.')]);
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
    make('div.centre', make('table.chart', rows,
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
  const {out, clipped} = await job.run(['chart', '--format=html', 'grammar', 'input']);
  if (clipped) return job.show(notice('There are too many steps to show here. Try a shorter input.'));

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

async function viewCnf(job) {
  const styleOf = (line) => /^#\s+\+ /.test(line) ? 'added' : /^#\s+- /.test(line) ? 'removed' :
    /^# (Step )?\d/.test(line) ? 'title' : line.startsWith('#') ? 'comment' : '';
  job.show(await printed(job, ['cnf', '--steps', 'grammar'], styleOf));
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
      mistakes.length === 0 ? make('p', 'None found.') : make('ul.messages',
          clipped(mistakes, 200, (count) => ({severity: 'note', text: `and ${count} more`})).map(messageItem)),
      make('h3', 'Ambiguity'), ambiguityReport(job, lint)));
}

function sentenceButton(job, sentence) {
  const label = sentence.split(' ').map(visible).join(' ');
  return button(sentence ? make('code', label) : 'the empty word', () => job.tryInput(sentence),
      {className: 'sentence', title: 'Make this the input'});
}

async function viewSentences(job) {
  const {out} = await job.run(['generate', '--json', '-n', `${SENTENCES}`, 'grammar'], MAX_TEXT);
  const sentences = out.split('\n').slice(0, -1).map((line) => JSON.parse(line).sentence);
  job.show(make('p.bar.hint', 'The shortest sentences of the grammar. Pick one to see its tree.'),
      make('div.sentences', sentences.map((sentence) => sentenceButton(job, sentence))));
}

const VIEWS = new Map([
  ['tree', {title: 'Tree', fill: viewTree, needsVerdict: true}],
  ['chart', {title: 'Chart', fill: viewChart, needsVerdict: true}],
  ['steps', {title: 'Steps', fill: viewSteps, needsVerdict: true}],
  ['cnf', {title: 'CNF', fill: viewCnf}],
  ['lint', {title: 'Lint', fill: viewLint}],
  ['sentences', {title: 'Sentences', fill: viewSentences}],
]);
