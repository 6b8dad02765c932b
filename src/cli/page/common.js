// The data that valiant wrote into the page, and small things that every part uses.
'use strict';

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId('data').textContent);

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

function verdict() {
  return data.accepted ? make('h2.accept', 'Accepted') : make('h2.reject', 'Rejected');
}

function switchTheme() {
  const root = document.documentElement;
  root.dataset.theme = root.dataset.theme === 'dark' ? 'light' : 'dark';
}

if (matchMedia('(prefers-color-scheme: dark)').matches) switchTheme();
byId('grammar').textContent = data.grammar;
byId('theme').addEventListener('click', switchTheme);
