// The page of a live run. Whatever comes from the program is put in as text or pixels, never as markup.

const KEPT_OUTPUT = 65536;
const SPEEDS = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50];
const FULL_SPEED = 0;
const CONTROL_CHARACTERS = new Map([['Enter', '\n'], ['Backspace', '\b'], ['Tab', '\t'], ['Escape', '\x1b']]);
const MOUSE = { buttons: 7, doubleClick: 8, shift: 16, alt: 32, control: 64 };

// The height that the header, the console and the input need.
const OTHER_HEIGHT = 210;

const byId = id => document.getElementById(id);
const screens = byId('screens');
const picture = byId('picture');
const text = byId('text');
const output = byId('console');
const line = byId('line');
const speed = byId('speed');

const keysDown = new Set();
let hasPicture = false;
let hasDrawn = false;
let isDragging = false;
let hasEnded = false;

const socket = new WebSocket(`ws://${location.host}${location.pathname}socket`);
socket.binaryType = 'arraybuffer';
socket.onopen = () => { byId('status').textContent = 'Running'; };
socket.onmessage = ({ data }) => typeof data === 'string' ? update(JSON.parse(data)) : draw(new Uint32Array(data));
socket.onclose = () => end('The connection to the program has closed.');

function send(message) {
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

function update(changes) {
  if ('title' in changes) document.title = byId('title').textContent = changes.title;
  if ('text' in changes) showText(changes.text);
  if ('output' in changes) showOutput(changes.output);
  if ('speed' in changes) showSpeed(changes.speed);
  if ('ending' in changes) end(changes.ending);
}

function draw(words) {
  const [width, height, top] = words;
  const pixels = words.subarray(3);
  if (picture.width !== width || picture.height !== height) Object.assign(picture, { width, height });

  const rows = new ImageData(width, pixels.length / width);
  const bytes = rows.data;
  for (let i = 0; i < pixels.length; i++) {
    bytes[4 * i] = pixels[i] >> 16;
    bytes[4 * i + 1] = (pixels[i] >> 8) & 255;
    bytes[4 * i + 2] = pixels[i] & 255;
    bytes[4 * i + 3] = 255;
  }

  picture.getContext('2d').putImageData(rows, 0, top);
  hasPicture = true;
  hasDrawn ||= pixels.some(colour => colour !== 0);
  layOut();
}

function showText(rows) {
  text.textContent = rows;
  text.hidden &&= rows.trim() === '';
  layOut();
}

// A picture that the program has not drawn on gives way to its text. Pixels are enlarged by a whole number, to stay square.
function layOut() {
  const hasText = !text.hidden || output.hasChildNodes();
  picture.hidden = !hasPicture || (hasText && !hasDrawn);
  const fit = Math.min((screens.clientWidth - 12) / picture.width, Math.max(innerHeight - OTHER_HEIGHT, 200) / picture.height);
  picture.style.width = `${picture.width * (fit < 1 ? fit : Math.floor(fit))}px`;
}

function showOutput(added) {
  const isAtEnd = output.scrollHeight - output.scrollTop - output.clientHeight < 20;
  const all = output.textContent + added;

  // A form feed clears the console.
  output.textContent = all.slice(all.lastIndexOf('\f') + 1).slice(-KEPT_OUTPUT);
  layOut();
  if (isAtEnd) output.scrollTop = output.scrollHeight;
}

function showSpeed(current) {
  const choices = [...new Set([...SPEEDS, current])].filter(each => each !== FULL_SPEED).sort((a, b) => a - b);
  speed.replaceChildren(...choices.map(each => new Option(`${each}×`, each)), new Option('max', FULL_SPEED));
  speed.value = current;
}

function end(reason) {
  if (hasEnded) return;
  hasEnded = true;
  byId('status').textContent = reason;
  document.body.classList.add('ended');
  for (const control of document.querySelectorAll('button, select, input')) control.disabled = true;
}

// keyCode is Windows's code for the key, which is what programs ask about.
screens.onkeydown = event => {
  const isShortcut = (event.ctrlKey || event.metaKey) && !event.getModifierState('AltGraph');
  const isBrowsers = isShortcut || /^F\d+$/.test(event.key) || (event.key === 'Tab' && event.shiftKey);
  if (!isBrowsers && !hasEnded) {
    event.preventDefault();
    const character = [...event.key].length === 1 ? event.key : CONTROL_CHARACTERS.get(event.key);
    if (character) send({ type: 'text', text: character });
  }

  keysDown.add(event.keyCode & 255);
  send({ type: 'down', code: event.keyCode & 255 });
};

function release(code) {
  if (keysDown.delete(code)) send({ type: 'up', code });
}

screens.onkeyup = event => release(event.keyCode & 255);
screens.onblur = () => keysDown.forEach(code => release(code));

function sendMouse(event) {
  const box = picture.getBoundingClientRect();
  const pixel = (offset, shown, count) => Math.max(0, Math.min(count - 1, Math.floor(offset * count / shown)));
  let flags = event.buttons & MOUSE.buttons;
  if (event.type === 'mousedown' && event.detail === 2) flags |= MOUSE.doubleClick;
  if (event.shiftKey) flags |= MOUSE.shift;
  if (event.altKey) flags |= MOUSE.alt;
  if (event.ctrlKey) flags |= MOUSE.control;

  const x = pixel(event.clientX - box.left, box.width, picture.width);
  const y = pixel(event.clientY - box.top, box.height, picture.height);
  isDragging = (flags & MOUSE.buttons) !== 0;
  send({ type: 'mouse', x, y, flags });
}

// A drag that starts on the picture is followed outside it, so that its release is not lost.
for (const type of ['mousedown', 'mousemove', 'mouseup']) {
  addEventListener(type, event => {
    if (!picture.hidden && (event.target === picture || isDragging)) sendMouse(event);
  });
}

picture.oncontextmenu = event => event.preventDefault();

line.onkeydown = event => {
  if (event.key !== 'Enter' || event.isComposing) return;
  send({ type: 'line', text: line.value });
  line.value = '';
};

speed.onchange = () => {
  send({ type: 'speed', speed: Number(speed.value) });
  screens.focus();
};

byId('end').onclick = () => send({ type: 'end' });
byId('stop').onclick = () => send({ type: 'stop' });
addEventListener('resize', layOut);
screens.focus();
