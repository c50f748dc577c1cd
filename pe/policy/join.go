package policy

import (
	"hash/maphash"
	"maps"
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/pe/driving"
)

// This file makes paths that meet share their code. It is what keeps a residual program
// linear in the interpreted one (polyvariant specialization: Jones, Gomard and Sestoft
// 1993, chapter 4), where the whistle only keeps each path finite.
//
// The configurations that are alike at some [abstraction.Level] form a place. Places nest,
// from all that stop at the same code down to those that differ only in facts. Each may have
// a few variants, and as many again for each arrival that brings known data which this code
// has not seen. There is only so much known data, so all places together are linear in it.
//
// A place that has used its allowance up is joined: from then on, all that arrives there
// calls one function, for the generalization of them all. No other place pays for that.

// A place counts the variants of some configurations.
type place struct {
	// variants has a configuration for each, by its hash at the next level.
	variants map[uint64]*Config
	members  []*Config
	// credit counts the variants that brought new known data, and claims has the data of those
	// for which it is still open whether driving looks at it. rounds is the most members on one path.
	credit, rounds int
	claims         [][]abstraction.Datum
	// widened counts the functions that have been made in vain since it was joined.
	widened int
	// open has the members that are ancestors of the configuration at hand.
	open []*Config
}

func (t *Tree) place(hash uint64) *place {
	if t.places[hash] == nil {
		t.places[hash] = &place{variants: map[uint64]*Config{}}
	}
	return t.places[hash]
}

// claim asks for credit for a variant that brings new data. Only what counts up to a level earns it.
func (p *place) claim(variant uint64, news []abstraction.Datum, level abstraction.Level) {
	news = slices.DeleteFunc(slices.Clone(news), func(d abstraction.Datum) bool { return d.Level > level })
	if len(news) > 0 && p.variants[variant] == nil {
		p.claims = append(p.claims, news)
	}
}

// isFull reports whether there is no room for a variant. Data earns credit once driving has
// taken it apart. What is only passed on, such as the name of a rule that has applied, earns none.
func (p *place) isFull(variant uint64, a allowance) bool {
	hasRoom := func() bool { return len(p.variants) < a.free+a.perCredit*p.credit }
	if p.variants[variant] != nil || hasRoom() {
		return false
	}
	claims := len(p.claims)
	p.claims = slices.DeleteFunc(p.claims, func(news []abstraction.Datum) bool {
		return slices.ContainsFunc(news, func(d abstraction.Datum) bool {
			return d.Atom == nil || d.Atom.Opened || d.Atom.Tested || d.Atom.Pinned
		})
	})
	p.credit += claims - len(p.claims)
	maps.DeleteFunc(p.variants, func(_ uint64, c *Config) bool { return c.isObsolete() })
	return !hasRoom()
}

// An address has the hashes of a configuration's places from the outermost in, and then its own.
type address [abstraction.Levels + 1]uint64

// pool counts the keys of all positions of some code. A datum is new only to the first
// position that meets it, so the others draw on that credit before they give up a key.
func (t *Tree) pool(a address) *place { return t.place(^a[abstraction.Code]) }

var keySeed = maphash.MakeSeed()

// addressOf keeps the rounds of a loop apart at the level Shape. Whether they
// are unrolled is for the whistle to say, and paths meet within one round.
func (t *Tree) addressOf(term *abstraction.Term) (a address) {
	for level, hash := range term.Outline().Hash {
		a[level] = abstraction.Mix(hash, uint64(level))
	}
	if p := t.places[a[abstraction.Constants]]; p != nil {
		a[abstraction.Shape] += uint64(len(p.open))
	}
	a[abstraction.Levels] = maphash.String(keySeed, term.Key)
	return a
}

// news returns the known data in a term that some code has not seen before.
func (t *Tree) news(code uint64, term *abstraction.Term) (news []abstraction.Datum) {
	for _, d := range term.Outline().Known {
		if key := abstraction.Mix(code+uint64(d.Level), d.Hash); !t.seen[key] {
			t.seen[key], news = true, append(news, d)
		}
	}
	return news
}

// rejoin returns the verdict on a term that has been generalized or whose place has been
// joined, in this pass or an earlier one. It returns nil if the term gets code of its own.
func (t *Tree) rejoin(term *abstraction.Term, a address, at Path) Verdict {
	if general := t.generalized[term.Key]; general != nil {
		if g := abstraction.Generalize(general.term, term, t.Determinism()); g.Term != nil {
			t.record(at.Parent, Generalized, term, general.later, general.Generalization)
			return Generalize{Term: g.Term, Args: g.Right}
		}
	}
	for _, hash := range a[:abstraction.Levels] {
		if t.joined[hash] != nil {
			return t.join(term, hash, at)
		}
	}
	return nil
}

// earn gives the places of a term the credit that it brings.
func (t *Tree) earn(term *abstraction.Term, a address) {
	news := t.news(a[abstraction.Code], term)
	for level, hash := range a[:abstraction.Levels] {
		p := t.place(hash)
		// A loop that takes built data apart has a new variant in each round. A long one must find known data in it,
		// and one whose rounds differ only in what has been computed must be small.
		round := len(p.open)
		shrinks := round > p.rounds && (level < int(abstraction.Constants) || t.Size-p.open[0].size < maxUnrolledCode) && (round < maxUnrolled || term.Size < min(p.open[round-1].Term.Size, driving.NodesPerDatum*len(term.Outline().Known)))
		if shrinks && p.variants[a[level+1]] == nil {
			p.credit, p.rounds = p.credit+1, round
		} else if len(p.variants) > 0 {
			p.claim(a[level+1], news, max(abstraction.Level(level+1), abstraction.Program))
		}
	}
	t.pool(a).claim(a[abstraction.Program], news, abstraction.Program)
}

// admit finds room for a term among the variants of its places. If there is none,
// it joins the place and returns the verdict on the term.
func (t *Tree) admit(term *abstraction.Term, a address, at Path) Verdict {
	if hash := a[abstraction.Position]; t.Tabling == driving.Unneeded && len(t.place(hash).variants) >= maxKeySets && t.places[hash].variants[a[abstraction.Program]] == nil {
		t.noteLoss(term.Root, t.keysVary(term, hash))
	}
	for level, hash := range a[:abstraction.Levels] {
		if t.joined[hash] != nil {
			return nil
		}
		room := t.Room.variants[level]
		if t.frugal && level >= int(abstraction.Program) {
			room = allowance{free: 1}
		}
		if !t.place(hash).isFull(a[level+1], room) || level == int(abstraction.Position) && !t.pool(a).isFull(a[abstraction.Program], room) {
			continue
		}
		t.noteLoss(term.Root, level == int(abstraction.Position) && t.keysVary(term, hash))
		t.close(hash)
		t.frugal = t.Steps > t.Room.lavish
		// The variants on the way here have only led to a join.
		for c := at.Parent; c != nil && level >= int(abstraction.Program); c = c.From.Parent {
			if c.Term == nil || c.Kind == driving.StopValue || c.isObsolete() {
				continue
			}
			if t.joined[c.address[level]] != nil || len(t.places[c.address[level]].variants) < 2 {
				break
			}
			t.close(c.address[level])
		}
		if t.joined[hash] == nil {
			return nil
		}
		return t.join(term, hash, at)
	}
	return nil
}

// keysVary reports whether a term has other keys than a variant at a place.
func (t *Tree) keysVary(term *abstraction.Term, hash uint64) bool {
	for _, c := range t.places[hash].variants {
		if c.Term.Labels != term.Labels {
			return true
		}
	}
	return false
}

func (t *Tree) noteLoss(root *node, keysVary bool) {
	t.Unsettled = t.NoteLoss(root, keysVary) || t.Unsettled
}

// close joins a place. The functions that its variants have stay for this pass.
func (t *Tree) close(hash uint64) {
	for _, c := range t.places[hash].members {
		if c.isObsolete() {
			continue
		}
		if t.joined[hash] == nil {
			t.joined[hash] = c.Term
		}
		t.widen(hash, c.Term)
	}
}

// widen makes the generalization of a joined place cover a term, unless they have too little in common.
func (t *Tree) widen(hash uint64, term *abstraction.Term) (g abstraction.Generalization, ok bool) {
	earlier := t.joined[hash]
	t.Steps += term.Size
	if g = abstraction.Join(earlier, term, t.Determinism()); g.Term == nil || losesVariable(g) {
		return g, false
	}
	if g.Term.Key != earlier.Key {
		t.joined[hash], t.Unsettled = g.Term, t.Unsettled || t.place(hash).members != nil
	}
	return g, true
}

// join returns the verdict on a term at a joined place, or nil if the term is that place's function.
func (t *Tree) join(term *abstraction.Term, hash uint64, at Path) Verdict {
	earlier := t.joined[hash]
	g, ok := t.widen(hash, term)
	if !ok {
		return t.cutAtConstraint(term)
	}
	// Each path that arrives might take one more fact away, and all the code after the place would be made again.
	if c := t.Variant(earlier, at); c != nil && g.Term.Key != earlier.Key {
		if t.remade++; t.MayDraft && t.remade > t.Room.remade && !at.spins(c) {
			t.Draft = true
			return Fold{Config: c}
		}
		if t.place(hash).widened++; t.place(hash).widened >= maxWidenings {
			t.joined[hash] = g.Term.WithoutValues()
			g, _ = t.widen(hash, term)
		}
	}
	if g.Term.Key == term.Key {
		return nil
	}
	t.record(at.Parent, Joined, earlier, term, g)
	return Generalize{Term: g.Term, Args: g.Right, Joins: true}
}

// losesVariable reports whether a generalization leaves a free variable to run time.
// One that a single thunk holds is not lost, since that thunk is driven on its own.
func losesVariable(g abstraction.Generalization) bool {
	seen := map[*node]bool{}
	return abstraction.Reaches(func(n *node) bool { return n.Kind == abstraction.Free }, g.Right...) && slices.ContainsFunc(g.Right, func(part *node) bool {
		return abstraction.Reaches(func(n *node) bool {
			shared := seen[n]
			seen[n] = true
			return n.Kind == abstraction.Free && (shared || part.Kind != abstraction.Thunk)
		}, part)
	})
}

// enrol makes a configuration a member of its places.
func (t *Tree) enrol(c *Config) {
	for level, hash := range c.address[:abstraction.Levels] {
		p := t.place(hash)
		p.variants[c.address[level+1]], p.members = c, append(p.members, c)
	}
	t.pool(c.address).variants[c.address[abstraction.Program]] = c
	t.noteContext(c)
}

// asAncestor runs develop with c among the ancestors, where the whistle and its places find it.
func (t *Tree) asAncestor(c *Config, develop func()) {
	hashes := append(slices.Clone(c.address[:abstraction.Levels]), t.indexOf(c.Term))
	for _, hash := range hashes {
		p := t.place(hash)
		p.open = append(p.open, c)
	}
	t.Within(c.Term.Focus(), develop)
	for _, hash := range hashes {
		p := t.places[hash]
		p.open = p.open[:len(p.open)-1]
	}
}
