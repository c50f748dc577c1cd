// The process tree. Only the rows in sight exist, so its size does not matter.

const rowHeight = 22, gutter = 56, maxIndent = 24, maxChips = 3, openAtFirst = 300;

function svg(tag, attributes) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

class Tree {
  constructor(pane, onSelect) {
    Object.assign(this, {pane, onSelect, steps: [], rows: []});
    pane.addEventListener('scroll', () => this.draw());
    new ResizeObserver(() => this.draw()).observe(pane);
    pane.addEventListener('click', event => this.click(event.target));
    pane.addEventListener('keydown', event => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && this.press(event.key)) event.preventDefault();
    });
  }

  // load takes steps in preorder, so a subtree is a range of them.
  load(steps) {
    steps.forEach((step, index) => {
      const parent = steps[step.parent];
      // An only child is not indented, or a long run would leave the pane.
      const indent = parent ? parent.indent + (parent.size > step.size + 1 ? 1 : 0) : 0;
      Object.assign(step, {index, indent, level: parent ? parent.level + 1 : 1, edges: step.edges ?? []});
      step.open ??= index < openAtFirst;
    });
    Object.assign(this, {steps, current: undefined});
    this.pane.scrollTop = 0;
    this.layOut();
  }

  // layOut gives each step its row, or that of the closed ancestor that hides it.
  layOut() {
    this.rows = [];
    for (let i = 0; i < this.steps.length;) {
      const step = this.steps[i], end = i + (step.open ? 1 : step.size);
      for (; i < end; i++) this.steps[i].row = this.rows.length;
      this.rows.push(step);
    }
    this.draw();
  }

  draw() {
    const {pane, rows} = this;
    if (!rows.length) {
      pane.replaceChildren(element('div', 'empty', 'There is no configuration to show.'));
      return;
    }
    const first = Math.max(0, Math.floor(pane.scrollTop / rowHeight) - 10);
    const last = Math.min(rows.length, first + Math.ceil(pane.clientHeight / rowHeight) + 20);
    const arcs = svg('svg', {width: gutter, height: rows.length * rowHeight, 'aria-hidden': true});
    const shown = rows.slice(first, last);
    if (this.current && !shown.includes(this.current)) shown.push(this.current);
    for (const step of shown) {
      for (const edge of step.edges) if (edge.to >= 0) arcs.append(...this.arc(step, edge));
    }
    const base = shown.reduce((least, step) => Math.min(least, step.indent), Infinity);
    pane.replaceChildren(arcs, ...shown.map(step => this.row(step, base > maxIndent / 2 ? base : 0)));
    pane.setAttribute('aria-activedescendant', this.current ? `step-${this.current.index}` : '');
  }

  arc(step, edge) {
    const target = this.steps[edge.to].row, kind = edge.finding ? 'whistle' : 'fold';
    const spread = target === step.row ? 5 : 2;
    const from = (step.row + 0.5) * rowHeight + spread, to = (target + 0.5) * rowHeight - spread;
    const x = gutter - Math.min(gutter - 2, 14 + 5 * Math.abs(target - step.row) + (edge.finding ? 5 : 0));
    const bend = Math.sign(to - from) * Math.min(8, Math.abs(to - from) / 2), end = gutter - 2;
    return [
      svg('path', {class: `edge ${kind}`, d: `M${end} ${from}H${x + 8}Q${x} ${from} ${x} ${from + bend}V${to - bend}Q${x} ${to} ${x + 8} ${to}H${end - 4}`}),
      svg('path', {class: `head ${kind}`, d: `M${end} ${to}l-6 -3.5v7z`}),
    ];
  }

  row(step, base) {
    const row = element('div', 'row');
    Object.assign(row, {id: `step-${step.index}`, role: 'treeitem', ariaLevel: step.level, ariaSelected: step === this.current, step});
    if (step.size > 1) row.ariaExpanded = step.open;
    row.style.top = `${step.row * rowHeight}px`;
    row.style.paddingLeft = `${12 * Math.min(step.indent - base, maxIndent)}px`;
    row.append(
      element('span', 'toggle', step.size === 1 ? '' : step.open ? '▾' : '▸'),
      element('span', 'number', step.index + 1),
      element('span', 'term', step.term));
    if (!step.open && step.size > 1) row.append(element('span', 'number', `+${step.size - 1}`));
    const chips = new Map(step.edges.map(edge => [`${edge.kind} ${edge.to}`, edge]));
    for (const edge of [...chips.values()].slice(0, maxChips)) {
      const leads = edge.to >= 0 && (edge.to !== step.index || !edge.finding);
      const chip = element('span', `edge ${edge.finding ? 'whistle' : 'fold'}`, leads ? `${edge.kind} → ${edge.to + 1}` : edge.kind);
      row.append(Object.assign(chip, {target: this.steps[edge.to]}));
    }
    return row;
  }

  select(step) {
    if (!step) return;
    for (let above = this.steps[step.parent]; above; above = this.steps[above.parent]) above.open = true;
    this.current = step;
    this.onSelect(step);
    this.layOut();
    const {pane} = this, top = step.row * rowHeight;
    pane.scrollTop = Math.min(top, Math.max(pane.scrollTop, top + rowHeight - pane.clientHeight));
    this.draw();
  }

  click(target) {
    const step = target.closest('.row')?.step;
    if (target.classList.contains('toggle')) step.open = !step.open;
    this.select(target.target ?? step);
  }

  // press returns whether the key is one of the tree's.
  press(key) {
    const {rows, steps} = this, step = this.current ?? rows[0];
    if (!step) return false;
    const moved = by => rows[this.current ? Math.max(0, Math.min(rows.length - 1, step.row + by)) : 0];
    const page = Math.floor(this.pane.clientHeight / rowHeight);
    const opened = open => Object.assign(step, {open});
    const keys = {
      ArrowDown: () => moved(1),
      ArrowUp: () => moved(-1),
      PageDown: () => moved(page),
      PageUp: () => moved(-page),
      Home: () => rows[0],
      End: () => rows.at(-1),
      ArrowLeft: () => step.open && step.size > 1 ? opened(false) : steps[step.parent],
      ArrowRight: () => step.open && step.size > 1 ? moved(1) : opened(true),
      ' ': () => opened(!step.open),
      '*': () => {
        for (const below of steps.slice(step.index, step.index + step.size)) below.open = true;
        return step;
      },
      Enter: () => steps[step.edges.find(edge => edge.to >= 0 && edge.to !== step.index)?.to],
    };
    this.select(keys[key]?.());
    return key in keys;
  }
}

