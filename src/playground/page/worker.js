// Runs the valiant command once for each message, on a fresh instance of the WebAssembly. It gives
// the command the little of WASI that it needs: arguments, a clock, output, and files to read.
/* global BigInt */
'use strict';

const [SUCCESS, BAD_DESCRIPTOR, NO_SUCH_FILE, NOT_SUPPORTED] = [0, 8, 44, 52];
const [STDOUT, STDERR, FOLDER] = [1, 2, 3];
const [TYPE_DIRECTORY, TYPE_FILE] = [3, 4];

const encode = (text) => new TextEncoder().encode(text);

// Thrown through the WebAssembly, to end it.
class Exit {
  constructor(outcome) {
    this.outcome = outcome;
  }
}

// The methods with WASI's names are its calls. Their arguments are mostly addresses.
class System {
  constructor(words, files, limit) {
    this.words = ['valiant', ...words].map((word) => encode(`${word}\0`));
    this.files = files;
    this.room = limit;
    this.unread = [new Uint8Array(), null, null, null]; // by descriptor
    this.written = {[STDOUT]: [], [STDERR]: []};
    this.memory = null;
  }

  get numbers() {
    return new DataView(this.memory.buffer);
  }

  bytes(address, size) {
    return new Uint8Array(this.memory.buffer, address, size);
  }

  store(address, ...numbers) {
    numbers.forEach((number, i) => this.numbers.setUint32(address + 4 * i, number, true));
    return SUCCESS;
  }

  buffers(address, count) {
    const field = (i) => this.numbers.getUint32(address + 4 * i, true);
    return Array.from({length: count}, (_, i) => this.bytes(field(2 * i), field(2 * i + 1)));
  }

  text(descriptor) {
    const decoder = new TextDecoder();
    return this.written[descriptor].map((piece) => decoder.decode(piece, {stream: true})).join('');
  }

  args_sizes_get(count, size) {
    this.store(count, this.words.length);
    return this.store(size, this.words.reduce((sum, word) => sum + word.length, 0));
  }

  args_get(list, text) {
    this.words.forEach((word, i) => {
      this.store(list + 4 * i, text);
      this.bytes(text, word.length).set(word);
      text += word.length;
    });
    return SUCCESS;
  }

  environ_sizes_get(count, size) {
    this.store(count, 0);
    return this.store(size, 0);
  }

  clock_time_get(clock, precision, time) {
    this.numbers.setBigUint64(time, BigInt(Math.round(performance.now() * 1e6)), true);
    return SUCCESS;
  }

  // The one folder is named ".".
  fd_prestat_get(descriptor, facts) {
    return descriptor === FOLDER ? this.store(facts, 0, 1) : BAD_DESCRIPTOR;
  }

  fd_prestat_dir_name(descriptor, name) {
    this.bytes(name, 1).set(encode('.'));
    return SUCCESS;
  }

  // A type and no flags, and then every right.
  fd_fdstat_get(descriptor, facts) {
    return this.store(facts, descriptor === FOLDER ? TYPE_DIRECTORY : TYPE_FILE, 0, ~0, ~0, ~0, ~0);
  }

  path_open(folder, lookup, path, size, how, rights, inherited, flags, descriptor) {
    const name = new TextDecoder().decode(this.bytes(path, size));
    if (!Object.hasOwn(this.files, name)) return NO_SUCH_FILE;
    return this.store(descriptor, this.unread.push(encode(this.files[name])) - 1);
  }

  fd_read(descriptor, list, count, total) {
    let rest = this.unread[descriptor];
    for (const buffer of this.buffers(list, count)) {
      buffer.set(rest.subarray(0, buffer.length));
      rest = rest.subarray(buffer.length);
    }
    this.store(total, this.unread[descriptor].length - rest.length);
    this.unread[descriptor] = rest;
    return SUCCESS;
  }

  fd_write(descriptor, list, count, total) {
    const room = this.room;
    for (const buffer of this.buffers(list, count)) {
      this.written[descriptor].push(buffer.slice(0, this.room));
      this.room -= buffer.length;
      if (this.room < 0) throw new Exit({truncated: true});
    }
    return this.store(total, room - this.room);
  }

  fd_close() {
    return SUCCESS;
  }

  proc_exit(status) {
    throw new Exit({status});
  }
}

function execute(module, system) {
  const calls = {};
  for (const {name} of WebAssembly.Module.imports(module)) {
    calls[name] = system[name] ? system[name].bind(system) : () => NOT_SUPPORTED;
  }

  try {
    const {exports} = new WebAssembly.Instance(module, {wasi_snapshot_preview1: calls});
    system.memory = exports.memory;
    exports._start();
    return {status: 0};
  } catch (error) {
    if (error instanceof Exit) return error.outcome;
    system.written[STDERR].push(encode(`valiant: error: the browser stopped the work: ${error.message}\n`));
    return {status: 2};
  }
}

self.addEventListener('message', ({data: {module, words, files, limit}}) => {
  const system = new System(words, files, limit);
  const outcome = execute(module, system);
  self.postMessage({...outcome, out: system.text(STDOUT), err: system.text(STDERR)});
});
