// A text area over a copy of its text, which carries the line numbers and the marks.
/* global make, fill, clipped */
'use strict';

// Copying more than this at each key would be felt, so a longer text has no numbers and no marks.
const MAX_MARKED = 60000;
const MAX_MESSAGES = 100;

// The word or character at a message's place, as indices in the text. Columns count characters.
function placeOf(text, {line, column}) {
  let start = 0;
  for (; line > 1; line--) start = text.indexOf('\n', start) + 1 || text.length;
  for (; column > 1 && start < text.length; column--) start += text.codePointAt(start) > 0xffff ? 2 : 1;
  const [word] = text.slice(start, start + 200).match(/^(?:[\p{L}\p{N}_]+|[^\n])?/u);
  return {start, end: start + word.length};
}

function messageItem({line, column, severity, text, fix}) {
  return make(`li.${severity}`, make('b', severity), ' ',
      line > 0 ? [make('span.hint', column > 0 ? `${line}:${column}` : `${line}`), ' '] : [],
      text, fix ? make('div.hint', `Fix: ${fix}`) : []);
}

const fewOf = (messages) =>
  clipped(messages, MAX_MESSAGES, (count) => ({severity: 'note', text: `and ${count} more`}));

const messageList = (messages) => make('ul.messages', fewOf(messages).map(messageItem));

class Editor {
  constructor(area) {
    this.area = area;
    this.copy = make('div.copy');
    this.copy.setAttribute('aria-hidden', 'true');
    this.marks = [];
    area.before(this.copy);
    area.addEventListener('input', () => this.clear());
  }

  clear() {
    this.marks = [];
    this.draw([]);
  }

  // A mark is {start, end, style}. One that overlaps an earlier one is dropped.
  draw(marks) {
    const text = this.area.value;
    const long = text.length > MAX_MARKED;
    const waiting = [...marks].sort((x, y) => x.start - y.start);
    let done = 0;
    const lines = (long ? [] : text.split('\n')).map((line) => {
      const element = make('div');
      const last = done + line.length;
      while (waiting.length > 0 && waiting[0].start <= last) {
        const {start, end, style} = waiting.shift();
        if (start < done) continue;
        const stop = Math.min(end, last);
        element.append(text.slice(done, start), make(`mark.${style}`, text.slice(start, stop)));
        if (end > last) waiting.unshift({start: last + 1, end, style});
        done = stop;
      }
      element.append(text.slice(done, last));
      done = last + 1;
      return element;
    });

    const fragment = new DocumentFragment();
    for (const line of lines) fragment.append(line);
    this.copy.replaceChildren(fragment);
    this.area.parentElement.classList.toggle('long', long);
  }

  // Lists the messages under the text, and marks their places. A click on one goes there.
  tell(messages) {
    this.marks = fewOf(messages).filter(({line, severity}) => line > 0 && severity !== 'note')
        .map((message) => ({...placeOf(this.area.value, message), style: message.severity}));
    this.draw(this.marks);

    fill(`${this.area.id}-messages`, fewOf(messages).map((message) => {
      const item = messageItem(message);
      if (message.line > 0) item.addEventListener('click', () => this.visit(message));
      item.classList.toggle('placed', message.line > 0);
      return item;
    }));
  }

  visit(message) {
    const {start, end} = placeOf(this.area.value, message);
    this.area.focus();
    this.area.setSelectionRange(start, end);
    const line = this.copy.children[message.line - 1];
    if (line) line.scrollIntoView({block: 'nearest'});
  }

  // Lights the text between two offsets in UTF-8; or, with none, shows the messages' marks again.
  light(...offsets) {
    const bytes = new TextEncoder().encode(this.area.value);
    const decoder = new TextDecoder('utf-8', {ignoreBOM: true});
    const [start, end] = offsets.map((offset) => decoder.decode(bytes.subarray(0, offset)).length);
    this.draw(offsets.length > 0 ? [{start, end, style: 'lit'}] : this.marks);
  }
}
