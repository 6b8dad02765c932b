// Runs commands in a worker, so that the page stays live and any work can be ended.
/* global byId */
'use strict';

const LIMITS = ['--max-memory=512M', '--timeout=60'];
const MAX_OUTPUT = 2 << 20; // more would hold the page up while it is read
const REMEMBERED_RUNS = 12;

async function compile(packed) {
  const bytes = Uint8Array.from(atob(packed), (c) => c.charCodeAt());
  const stream = new Blob([bytes]).stream().pipeThrough(new window.DecompressionStream('gzip'));
  return WebAssembly.compile(await new Response(stream).arrayBuffer());
}

// Excerpts are left out, since the editors show the place.
function readMessages(text) {
  const pattern = /^(grammar|input|valiant)(?::(\d+))?(?::(\d+))?: (error|warning|note): ([^\n]*)/gm;
  return [...text.matchAll(pattern)].map(([, file, line, column, severity, text]) =>
    ({file, line: Number(line || 0), column: Number(column || 0), severity, text}));
}

const workerAddress = URL.createObjectURL(new Blob([byId('worker').textContent], {type: 'text/javascript'}));
const remembered = new Map();

function remember(key, result) {
  remembered.set(key, result);
  if (remembered.size > REMEMBERED_RUNS) remembered.delete(remembered.keys().next().value);
}

// One command at a time.
class Runner {
  constructor(module) {
    this.module = module;
    this.worker = null;
    this.busy = false;
  }

  // Gives {status, out, messages}. Output past `limit` bytes ends the command, and sets `truncated`.
  async run(words, files, limit = MAX_OUTPUT) {
    const key = JSON.stringify([words, files, limit]);
    if (remembered.has(key)) return remembered.get(key);

    this.worker = this.worker || new Worker(workerAddress);
    this.busy = true;
    const {err, ...result} = await new Promise((resolve) => {
      this.worker.onmessage = (event) => resolve(event.data);
      this.worker.onerror = () => resolve({status: 2, out: '', err: 'valiant: error: the worker failed'});
      this.worker.postMessage({module: this.module, words: [...words, ...LIMITS], files, limit});
    });
    this.busy = false;

    result.messages = readMessages(err);
    if (result.status !== 2) remember(key, result);
    return result;
  }

  // The promise of the running command never settles, so whatever awaits it goes no further.
  stop() {
    if (!this.busy) return;
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = null;
    this.busy = false;
  }
}
