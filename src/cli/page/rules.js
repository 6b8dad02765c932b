// The grammar beside the matrix, with a mark on each rule that fires.
'use strict';

class RuleList {
  // A grammar that is too long to list, or that the plain notation cannot hold, is not in the data.
  // The rules that fire on this input stand in for it.
  constructor() {
    const fired = () => [...new Set(data.reasons.map(([, , , written]) => written).filter(Boolean))].sort();
    const rules = data.rules ? data.rules.split('\n').filter((line) => /^[^%#]/.test(line)) : fired();

    const heads = new Map();
    this.alternatives = rules.map((rule) => {
      const [, head, body] = rule.match(/^(.*?) -> (.*)$/s);
      const element = make('span', body);
      if (!heads.has(head)) heads.set(head, make('li', make('b', head), ' → ', element));
      else heads.get(head).append(' | ', element);
      return {rule: withArrow(rule), element};
    });
    fill('rules', make('h3', data.rules ? 'The grammar' : 'The rules that fire'),
        make('ul', [...heads.values()]));
  }

  mark(reasons) {
    const firing = new Set(reasons.map((reason) => reason.written));
    for (const {rule, element} of this.alternatives) element.classList.toggle('fires', firing.has(rule));

    // scrollIntoView would move the whole page of a phone too.
    const panel = byId('rules');
    const first = panel.querySelector('.fires');
    if (!first) return;
    const top = first.offsetTop - panel.scrollTop;
    if (top < 0 || top + first.offsetHeight > panel.clientHeight) {
      panel.scrollTop = first.offsetTop - panel.clientHeight / 3;
    }
  }
}
