// One parse tree, drawn over its leaves. The playground includes this file too.
'use strict';

const MAX_TREE_NODES = 1500;

// Parents come before their children.
function treeNodes(root) {
  const nodes = root ? [Object.assign(root, {depth: 0})] : [];
  for (const node of nodes) {
    for (const child of node.children || []) nodes.push(Object.assign(child, {depth: node.depth + 1}));
  }
  return nodes;
}

// The cells of the tree's nonterminals, each as "row column".
function parseCells(nodes, tokens) {
  const position = (offset) => tokens.filter((token) => token.start < offset).length;
  return new Set(nodes.filter((node) => node.children)
      .map((node) => `${position(node.start)} ${position(node.end)}`));
}

function shape(tag, attributes, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function layOutTree(nodes) {
  const total = (children) => children.reduce((sum, child) => sum + child.width, 0);
  for (const node of [...nodes].reverse()) {
    node.label = node.children ? node.symbol : visible(node.text);
    node.width = Math.max(10 * node.label.length + 16, total(node.children || []));
  }
  nodes[0].left = 0;
  for (const node of nodes) {
    let left = node.left + (node.width - total(node.children || [])) / 2;
    for (const child of node.children || []) {
      child.left = left;
      left += child.width;
    }
  }
  for (const node of [...nodes].reverse()) {
    const children = node.children || [];
    node.x = children.length ? (children[0].x + children.at(-1).x) / 2 : node.left + node.width / 2;
  }
}

// Each label keeps the offsets of the text under it.
function drawTree(nodes) {
  if (nodes.length > MAX_TREE_NODES) return make('p', 'The tree is too large to draw; try valiant parse.');
  layOutTree(nodes);
  const isEmpty = (node) => node.children && node.children.length === 0;
  const lowest = Math.max(...nodes.map((node) => node.depth + (isEmpty(node) ? 1 : 0)));
  const y = (node) => 18 + 44 * (node.children ? node.depth : lowest);
  const [width, height] = [nodes[0].width, 44 * lowest + 28];
  const picture = shape('svg', {viewBox: `0 0 ${width} ${height}`, role: 'img', class: 'tree'});
  Object.assign(picture.style, {minWidth: `${width * 0.6}px`, maxWidth: `${width / 14}rem`});
  for (const node of nodes) {
    for (const child of node.children || []) {
      const points = [node.x, y(node) + 6, child.x, y(node) + 28, child.x, y(child) - 16];
      picture.append(shape('polyline', {points: points.join(' ')}));
    }
    if (isEmpty(node)) {
      picture.append(shape('polyline', {points: [node.x, y(node) + 6, node.x, y(node) + 28].join(' ')}),
          shape('text', {x: node.x, y: y(node) + 44, class: 'empty'}, 'ε'));
    }
    const style = node.children ? 'symbol' : 'leaf';
    const span = {'data-start': node.start, 'data-end': node.end};
    picture.append(shape('text', {x: node.x, y: y(node), class: style, ...span}, node.label));
  }
  return picture;
}
