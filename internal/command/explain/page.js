// Links the panes. A residual expression has one origin in the source, and the
// descendants of a source expression are those whose origin it is.

const byId = id => document.getElementById(id);
const data = JSON.parse(byId('data').textContent);

const sources = data.sources.map(([file, start, end]) => ({file, start, end, descendants: []}));
const occurrences = data.occurrences.map(([start, end, origin]) => ({start, end, origin: sources[origin]}));
for (const occurrence of occurrences) occurrence.origin?.descendants.push(occurrence);

// A mark has become all of its code.
for (const mark of data.marks) {
  const range = sources[mark.source];
  if (range) range.descendants = [...new Set([...mark.code.map(i => occurrences[i]), ...range.descendants])];
}

const residual = new Code(data.residual, occurrences);
residual.showIn(byId('residual'));

// A file is cut into pieces when it is first shown: most of the library never is.
const codes = [];
let shown = new Code('', []);

function showFile(file) {
  codes[file] ??= new Code(data.files[file].text, sources.filter(range => range.file === file));
  shown = codes[file];
  shown.showIn(byId('source'));
  byId('files').value = file;
}

// The selection is a range of one pane, with its matches in the other.
let selection = {matches: []};

const count = (n, noun) => `${n} ${noun}${n === 1 ? '' : 's'}`;

function placeOf(range) {
  const {name, text} = data.files[range.file], lines = text.slice(0, range.start).split('\n');
  return `${name}:${lines.length}:${[...lines.at(-1)].length + 1}`;
}

function selectSource(range) {
  showFile(range.file);
  const near = shown.ranges.filter(part => part !== range && encloses(range, part)).flatMap(part => part.descendants);
  near.sort((a, b) => a.index - b.index);
  selection = {range, exact: range.descendants, matches: [...range.descendants, ...near], at: 0};
  const parts = near.length ? `, and ${near.length} of its parts` : '';
  say(selection.matches.length ? count(range.descendants.length, 'descendant') + parts : 'no descendant: it was evaluated, or is not needed');
  paint();
}

function selectResidual(range) {
  const exact = range.origin ? [range.origin] : [], origins = new Set(exact);
  for (let i = range.index; occurrences[i]?.start < range.end; i++) {
    if (occurrences[i].origin) origins.add(occurrences[i].origin);
  }
  selection = {range, inResidual: true, exact, matches: [...origins], at: 0};
  const parts = origins.size > exact.length ? `; its parts have ${count(origins.size - exact.length, 'other origin')}` : '';
  say((range.origin ? `from ${placeOf(range.origin)}` : 'made by the compiler') + parts);
  paint();
}

function say(text) {
  byId('status').textContent = text;
}

function paint() {
  const {range, inResidual, exact, matches, at} = selection, match = matches[at];
  for (const code of [residual, ...codes]) code?.clear();
  if (inResidual && match) showFile(match.file);
  const [own, other] = inResidual ? [residual, shown] : [shown, residual];
  const visible = ranges => ranges.filter(r => other.ranges[r.index] === r);
  own.paint([range], 'selected');
  own.reveal(range);
  other.paint(visible(matches), 'near');
  other.paint(visible(at < exact.length ? exact : match ? [match] : []), 'lit');
  if (match) other.reveal(match);
}

function connect(pane, code, select, inResidual) {
  const own = () => code().ranges[selection.range?.index] === selection.range ? selection.range : undefined;
  pane.addEventListener('click', ({target}) => {
    if (!target.range || getSelection().toString().includes('\n')) return; // text is being copied
    // Another click on the same place widens the selection.
    const again = selection.clicked === target && own();
    select(again ? own().parent ?? target.range : target.range);
    selection.clicked = target;
  });
  pane.addEventListener('keydown', event => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const match = selection.matches[selection.at];
    const next = code().neighbour(own() ?? (code().ranges[match?.index] === match ? match : undefined), event.key);
    if (next) {
      select(next);
    } else if (event.key === 'n' && match) {
      selection.at = (selection.at + 1) % selection.matches.length;
      say(`match ${selection.at + 1} of ${selection.matches.length}`);
      paint();
    } else if (event.key === 'Enter' && match && own()) {
      (inResidual ? selectSource : selectResidual)(match);
      byId(inResidual ? 'source' : 'residual').focus();
    } else {
      return;
    }
    event.preventDefault();
  });
}

connect(byId('source'), () => shown, selectSource, false);
connect(byId('residual'), () => residual, selectResidual, true);

function link(text, action) {
  const button = element('button', '', text);
  button.addEventListener('click', action);
  return button;
}

function addFinding(pane, finding) {
  const text = element('div', '', finding.text);
  if (finding.place) text.append(link(finding.place, () => selectSource(sources[finding.source])));
  pane.append(element('div', 'label', finding.label), text);
  for (const [label, brief, whole = brief] of finding.terms ?? []) {
    const term = element('div', 'term', brief);
    if (whole !== brief) term.append(link('whole', () => {
      term.textContent = whole;
      pane.focus({preventScroll: true});
    }));
    pane.append(element('div', 'label inner', label), term);
  }
  return text;
}

const tree = new Tree(byId('tree'), step => {
  const pane = byId('step');
  pane.hidden = false;
  pane.replaceChildren();
  addFinding(pane, {label: 'stopped at', text: step.stop, terms: [['term', step.term]]});
  for (const edge of step.edges) {
    const text = addFinding(pane, edge.finding ?? {label: 'fold', text: 'calls the code of'});
    if (edge.to >= 0) text.append(link(`configuration ${edge.to + 1}`, () => {
      tree.select(tree.steps[edge.to]);
      byId('tree').focus();
    }));
  }
  if (step.source >= 0) selectSource(sources[step.source]);
});

function showMark(mark) {
  const pane = byId('findings');
  pane.replaceChildren();
  for (const finding of mark?.findings ?? []) addFinding(pane, finding);
  if (data.note) pane.append(element('div', 'note', data.note));
  byId('step').hidden = true;
  tree.load(mark?.steps ?? []);
  if (mark?.source >= 0) selectSource(sources[mark.source]);
}

data.marks.forEach((mark, i) => byId('marks').add(new Option(`${mark.place}  ${mark.title}`, i)));
byId('marks').hidden = !data.marks.length;
byId('marks').addEventListener('change', event => showMark(data.marks[event.target.value]));

for (const library of [false, true]) {
  data.files.forEach((file, i) => file.library === library && byId('files').add(new Option(file.name, i)));
}
byId('files').addEventListener('change', event => {
  showFile(Number(event.target.value));
  const match = selection.inResidual ? selection.matches.findIndex(range => range.file === Number(event.target.value)) : -1;
  if (match >= 0) {
    selection.at = match;
    paint();
  } else if (!selection.inResidual) {
    selection = {matches: []};
    for (const code of [residual, ...codes]) code?.clear();
    say('');
  }
});

byId('theme').addEventListener('click', () => {
  const {dataset} = document.documentElement;
  const dark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = dark ? 'light' : 'dark';
});

if (data.files.length) showFile(Number(byId('files').value));
showMark(data.marks[0]);
