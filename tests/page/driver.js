// Run in a stepping page by check_page.py. Works the controls as a reader would, and gives what it saw.
'use strict';

(async () => {
  const find = (selector) => document.querySelector(selector);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const texts = (selector) => all(selector).map((element) => element.textContent);
  const press = (key) => document.body.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
  const position = () => Number(find('#position').value);
  const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
  const cells = () => all('.cell')
      .map(({dataset}) => ({from: +dataset.from, to: +dataset.to, symbols: JSON.parse(dataset.symbols).sort()}))
      .filter((cell) => cell.symbols.length > 0);
  const observed = {};

  function stepToEnd() {
    const fired = [];
    const labels = new Set();
    for (press('Home'); document.body.dataset.phase !== 'end'; press('ArrowRight')) {
      const rules = all('.fires').map((rule) => `${rule.parentElement.firstChild.textContent} → ${rule.textContent}`);
      if (rules.length > 0) fired.push(`${find('#story h2').textContent}: ${rules.join(', ')}`);
      texts('.block span').forEach((label) => labels.add(label));
    }
    return {steps: position(), cells: cells(), fired, labels: [...labels]};
  }

  async function tryControls() {
    const after = (...keys) => (keys.forEach(press), position());
    observed.back = after('End', 'ArrowLeft');
    observed.overRoot = after('Home', 'ArrowRight', 'ArrowDown');
    observed.outOfHalf = after('Home', 'ArrowRight', 'ArrowRight', 'ArrowUp');

    find('#speed').value = '50';
    find('#first').click();
    find('#play').click();
    await wait(60);
    observed.played = after(' ');
    await wait(60);
    observed.paused = position();

    const background = () => getComputedStyle(document.body).backgroundColor;
    observed.backgrounds = [background(), (press('t'), background())];
  }

  async function drive() {
    observed.cellsAtStart = cells();
    observed.rules = texts('#rules li');
    observed.valiant = stepToEnd();
    press('c');
    observed.cyk = stepToEnd();
    press('c');

    await tryControls();
    press('End');
    find('#idle').click();
    observed.stepsWithIdle = position();
    observed.input = texts('#input code').join('');
    observed.leaves = all('#tree .leaf').sort((a, b) => a.getAttribute('x') - b.getAttribute('x'))
        .map((leaf) => leaf.textContent).join('');
    all('.cell.answer').forEach((cell) => cell.click());
    observed.answer = texts('#cell li');
  }

  if (find('canvas')) {
    find('canvas').dispatchEvent(new PointerEvent('pointermove', {clientX: 1e4, clientY: 0}));
    observed.square = find('#equation').textContent;
  } else {
    await drive();
  }
  return {...observed, story: find('#story').textContent, images: all('img').length};
})();
