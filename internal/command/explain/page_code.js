// A text whose expressions can be selected and lit.

function element(tag, className, text) {
  const node = document.createElement(tag);
  node.className = className;
  if (text !== undefined) node.textContent = text;
  return node;
}

// firstIndex returns the least index below n at which a monotonic test holds, or n.
function firstIndex(n, holds) {
  let low = 0;
  while (low < n) {
    const middle = (low + n) >> 1;
    if (holds(middle)) n = middle; else low = middle + 1;
  }
  return low;
}

const encloses = (outer, inner) => outer.start <= inner.start && inner.end <= outer.end;

// A Code cuts its text wherever a range starts or ends. Each piece is an element,
// so ranges need not nest, and a deep expression makes no deep document.
class Code {
  constructor(text, ranges) {
    this.text = text;
    this.ranges = ranges.sort((a, b) => a.start - b.start || b.end - a.end);
    this.cuts = [...new Set([0, text.length, ...ranges.flatMap(r => [r.start, r.end])])].sort((a, b) => a - b);
    this.pieces = [];
    this.painted = [];
    this.body = element('pre', 'text');
    let next = 0;
    const open = [];
    for (let i = 0; i + 1 < this.cuts.length; i++) {
      const start = this.cuts[i];
      for (; next < ranges.length && ranges[next].start <= start; next++) {
        while (open.length && open.at(-1).end <= start) open.pop();
        Object.assign(ranges[next], {index: next, parent: open.at(-1)});
        open.push(ranges[next]);
      }
      while (open.length && open.at(-1).end <= start) open.pop();
      const piece = element('span', open.length ? 'expression' : '', text.slice(start, this.cuts[i + 1]));
      piece.range = open.at(-1);
      this.pieces.push(piece);
      this.body.append(piece);
    }
    this.lines = element('pre', 'lines', text.trimEnd().split('\n').map((_, i) => i + 1).join('\n'));
    this.lines.ariaHidden = 'true';
  }

  showIn(pane) {
    if (this.body.parentNode !== pane) pane.replaceChildren(this.lines, this.body);
  }

  pieceAt(offset) {
    return firstIndex(this.cuts.length, i => this.cuts[i] >= offset);
  }

  // paint gives the ranges a class. Each piece is visited once, however they overlap.
  paint(ranges, name) {
    let done = 0;
    for (const range of ranges.toSorted((a, b) => a.start - b.start)) {
      for (let i = this.pieceAt(Math.max(range.start, done)); this.cuts[i] < range.end; i++) {
        this.pieces[i].classList.add(name);
        this.painted.push(this.pieces[i]);
      }
      done = Math.max(done, range.end);
    }
  }

  clear() {
    for (const piece of this.painted.splice(0)) piece.classList.remove('selected', 'lit', 'near');
  }

  // reveal scrolls the pane, and never the page, to a range that is out of sight.
  reveal(range) {
    const pane = this.body.parentNode, frame = pane.getBoundingClientRect();
    const box = this.pieces[this.pieceAt(range.start)].getClientRects()[0];
    if (box.top < frame.top || box.bottom > frame.top + pane.clientHeight - 20) {
      pane.scrollTop += box.top - frame.top - pane.clientHeight / 3;
    }
    if (box.left < frame.left + this.lines.offsetWidth || box.left > frame.right - 80) {
      pane.scrollLeft += box.left - frame.left - pane.clientWidth / 2;
    }
  }

  // neighbour returns the range that a key leads to, if there is one.
  neighbour(range, key) {
    const {ranges, text} = this;
    const from = offset => firstIndex(ranges.length, i => ranges[i].start >= offset);
    const lineStart = offset => offset && text.lastIndexOf('\n', offset - 1) + 1;
    if (!range) return key.startsWith('Arrow') || key === 'Home' ? ranges[0] : key === 'End' && ranges.at(-1);
    switch (key) {
      case 'ArrowRight': return ranges[range.index + 1];
      case 'ArrowLeft': return ranges[range.index - 1];
      case 'ArrowDown': return ranges[from(text.indexOf('\n', range.start) + 1 || Infinity)];
      case 'ArrowUp': {
        const above = ranges[from(lineStart(range.start)) - 1];
        return above && ranges[from(lineStart(above.start))];
      }
      case 'Home': return ranges[0];
      case 'End': return ranges.at(-1);
      case 'u': return range.parent;
    }
  }
}

