// Put into a page by check_page.py, ahead of its own scripts. Works the controls as a reader would,
// and leaves what it saw in the element #observed.
'use strict';

const observed = {errors: []};
window.addEventListener('error', (event) => observed.errors.push(event.message));
window.addEventListener('securitypolicyviolation', (event) => observed.errors.push(event.blockedURI));

window.addEventListener('load', async () => {
  const find = (selector) => document.querySelector(selector);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const press = (key) => document.body.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
  const position = () => Number(find('#position').value);
  const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
  const cells = () => all('.cell')
      .map(({dataset}) => ({from: +dataset.from, to: +dataset.to, symbols: JSON.parse(dataset.symbols).sort()}))
      .filter((cell) => cell.symbols.length > 0);

  function stepToEnd() {
    let steps = 0;
    for (press('Home'); document.body.dataset.phase !== 'end' && steps < 10000; steps++) press('ArrowRight');
    return steps;
  }

  async function tryControls() {
    const after = (...keys) => (keys.forEach(press), position());
    observed.back = after('End', 'ArrowLeft');
    observed.overRoot = after('Home', 'ArrowRight', 'ArrowDown');
    observed.outOfHalf = after('Home', 'ArrowRight', 'ArrowRight', 'ArrowUp');
    find('#first').click();
    find('#play').click();
    await wait(2500);
    observed.played = after(' ');
    await wait(2500);
    observed.paused = position();
    const background = () => getComputedStyle(document.body).backgroundColor;
    observed.backgrounds = [background(), (press('t'), background())];
  }

  async function drive() {
    if (find('canvas')) {
      find('canvas').dispatchEvent(new PointerEvent('pointermove', {clientX: 1e4, clientY: 0}));
      observed.square = find('#equation').textContent;
      return;
    }
    observed.cellsAtStart = cells();
    observed.steps = stepToEnd();
    observed.cells = cells();
    await tryControls();
    find('#idle').click();
    observed.stepsWithIdle = stepToEnd();
    observed.input = all('#input code').map((token) => token.textContent).join('');
    observed.leaves = all('#tree .leaf').sort((a, b) => a.getAttribute('x') - b.getAttribute('x'))
        .map((leaf) => leaf.textContent).join('');
    all('.cell.answer').forEach((cell) => cell.click());
    observed.answer = all('#cell li').map((item) => item.textContent);
  }

  await drive().catch((error) => observed.errors.push(String(error)));
  observed.story = find('#story').textContent;
  observed.images = all('img').length;
  const report = Object.assign(document.createElement('pre'), {id: 'observed'});
  report.textContent = JSON.stringify(observed);
  document.body.append(report);
});
