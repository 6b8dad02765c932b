// Small things that every part uses. The playground includes this file too.
'use strict';

const byId = (id) => document.getElementById(id);

// make('p.note', ...children). Strings become text nodes, so the user's text is never markup.
function make(selector, ...children) {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes);
  element.append(...children.flat(2));
  return element;
}

function fill(id, ...children) {
  byId(id).replaceChildren(...children.flat(2));
  byId(id).hidden = !byId(id).hasChildNodes();
}

// Blanks and control characters, as pictures.
function visible(text) {
  const pictures = {' ': '␣', '\n': '↵', '\t': '⇥'};
  const picture = (c) => pictures[c] || (c < ' ' ? String.fromCharCode(0x2400 + c.charCodeAt()) : '�');
  return text.replace(/[\0-\x20\x7f-\x9f]/g, picture);
}

const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

function clipped(items, most, more) {
  return items.length <= most ? items : [...items.slice(0, most), more(items.length - most)];
}

function switchTheme() {
  const root = document.documentElement;
  root.dataset.theme = root.dataset.theme === 'dark' ? 'light' : 'dark';
}

if (matchMedia('(prefers-color-scheme: dark)').matches) switchTheme();
byId('theme').addEventListener('click', switchTheme);
