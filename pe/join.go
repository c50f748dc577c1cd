package pe

import (
	"hash/maphash"
	"maps"
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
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
	variants map[uint64]*config
	members  []*config
	// credit counts the variants that brought new known data, and claims has the data of those
	// for which it is still open whether driving looks at it. rounds is the most members on one path.
	credit, rounds int
	claims         [][]abstraction.Datum
	// widened counts the functions that have been made in vain since it was joined.
	widened int
	// open has the members that are ancestors of the configuration at hand.
	open []*config
}

func (s *specializer) place(hash uint64) *place {
	if s.places[hash] == nil {
		s.places[hash] = &place{variants: map[uint64]*config{}}
	}
	return s.places[hash]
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
	maps.DeleteFunc(p.variants, func(_ uint64, c *config) bool { return c.isObsolete() })
	return !hasRoom()
}

// An address has the hashes of a configuration's places from the outermost in, and then its own.
type address [abstraction.Levels + 1]uint64

// pool counts the keys of all positions of some code. A datum is new only to the first
// position that meets it, so the others draw on that credit before they give up a key.
func (s *specializer) pool(a address) *place { return s.place(^a[abstraction.Code]) }

var keySeed = maphash.MakeSeed()

// addressOf keeps the rounds of a loop apart at the level Shape. Whether they
// are unrolled is for the whistle to say, and paths meet within one round.
func (s *specializer) addressOf(term *abstraction.Term) (a address) {
	for level, hash := range term.Outline().Hash {
		a[level] = abstraction.Mix(hash, uint64(level))
	}
	if p := s.places[a[abstraction.Constants]]; p != nil {
		a[abstraction.Shape] += uint64(len(p.open))
	}
	a[abstraction.Levels] = maphash.String(keySeed, term.Key)
	return a
}

// news returns the known data in a term that some code has not seen before.
func (s *specializer) news(code uint64, term *abstraction.Term) (news []abstraction.Datum) {
	for _, d := range term.Outline().Known {
		if key := abstraction.Mix(code+uint64(d.Level), d.Hash); !s.seen[key] {
			s.seen[key], news = true, append(news, d)
		}
	}
	return news
}

// rejoin returns the code for a term that has been generalized or whose place has been
// joined, in this pass or an earlier one. It returns nil if the term gets code of its own.
func (s *specializer) rejoin(term *abstraction.Term, a address, at path) flat.Expr {
	if general := s.generalized[term.Key]; general != nil {
		if g := abstraction.Generalize(general.term, term, s.deterministic); g.Term != nil {
			s.record(at.parent, Generalized, term, general.later, general.Generalization)
			return s.instance(g.Term, g.Right, Grows, at)
		}
	}
	for _, hash := range a[:abstraction.Levels] {
		if s.joined[hash] != nil {
			return s.join(term, hash, at)
		}
	}
	return nil
}

// earn gives the places of a term the credit that it brings.
func (s *specializer) earn(term *abstraction.Term, a address) {
	news := s.news(a[abstraction.Code], term)
	for level, hash := range a[:abstraction.Levels] {
		p := s.place(hash)
		// A loop that takes built data apart has a new variant in each round. A long one must find known data in it.
		round := len(p.open)
		shrinks := round > p.rounds && (round < maxUnrolled || term.Size < min(p.open[round-1].term.Size, nodesPerDatum*len(term.Outline().Known)))
		if shrinks && p.variants[a[level+1]] == nil {
			p.credit, p.rounds = p.credit+1, round
		} else if len(p.variants) > 0 {
			p.claim(a[level+1], news, max(abstraction.Level(level+1), abstraction.Program))
		}
	}
	s.pool(a).claim(a[abstraction.Program], news, abstraction.Program)
}

// admit finds room for a term among the variants of its places. If there is none,
// it joins the place and returns the term's code.
func (s *specializer) admit(term *abstraction.Term, a address, at path) flat.Expr {
	for level, hash := range a[:abstraction.Levels] {
		if s.joined[hash] != nil {
			return nil
		}
		room := s.limits.variants[level]
		if !s.place(hash).isFull(a[level+1], room) || level == int(abstraction.Position) && !s.pool(a).isFull(a[abstraction.Program], room) {
			continue
		}
		s.close(hash)
		// The variants on the way here have only led to a join.
		for c := at.parent; c != nil && level >= int(abstraction.Program); c = c.from.parent {
			if c.term == nil || c.kind == stopValue || c.isObsolete() {
				continue
			}
			if s.joined[c.address[level]] != nil || len(s.places[c.address[level]].variants) < 2 {
				break
			}
			s.close(c.address[level])
		}
		if s.joined[hash] == nil {
			return nil
		}
		return s.join(term, hash, at)
	}
	return nil
}

// close joins a place. The functions that its variants have stay for this pass.
func (s *specializer) close(hash uint64) {
	for _, c := range s.places[hash].members {
		if c.isObsolete() {
			continue
		}
		if s.joined[hash] == nil {
			s.joined[hash] = c.term
		}
		s.widen(hash, c.term)
	}
}

// widen makes the generalization of a joined place cover a term, unless they have too little in common.
func (s *specializer) widen(hash uint64, term *abstraction.Term) (g abstraction.Generalization, ok bool) {
	earlier := s.joined[hash]
	s.steps += term.Size
	if g = abstraction.Join(earlier, term, s.deterministic); g.Term == nil || losesVariable(g) {
		return g, false
	}
	if g.Term.Key != earlier.Key {
		s.joined[hash], s.unsettled = g.Term, true
	}
	return g, true
}

// join returns the code for a term at a joined place, or nil if the term is that place's function.
func (s *specializer) join(term *abstraction.Term, hash uint64, at path) flat.Expr {
	earlier := s.joined[hash]
	g, ok := s.widen(hash, term)
	if !ok {
		return s.solveOutermost(term, at)
	}
	// Each path that arrives might take one more fact away, and all the code after the place would be made again.
	if p := s.place(hash); g.Term.Key != earlier.Key && s.memo[memoKey{earlier.Key, at.running}] != nil {
		if p.widened++; p.widened >= maxWidenings {
			s.joined[hash] = g.Term.WithoutValues()
			g, _ = s.widen(hash, term)
		}
	}
	if g.Term.Key == term.Key {
		return nil
	}
	s.record(at.parent, Joined, earlier, term, g)
	return s.instance(g.Term, g.Right, Varies, at)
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
func (s *specializer) enrol(c *config) {
	for level, hash := range c.address[:abstraction.Levels] {
		p := s.place(hash)
		p.variants[c.address[level+1]], p.members = c, append(p.members, c)
	}
	s.pool(c.address).variants[c.address[abstraction.Program]] = c
	s.noteContext(c)
}

// asAncestor runs develop with c among the ancestors, where the whistle and its places find it.
func (s *specializer) asAncestor(c *config, develop func()) {
	hashes := append(slices.Clone(c.address[:abstraction.Levels]), s.indexOf(c.term))
	for _, hash := range hashes {
		p := s.place(hash)
		p.open = append(p.open, c)
	}
	o := s.op(c.term.Focus())
	o.open = append(o.open, c.term.Focus())
	develop()
	o.open = o.open[:len(o.open)-1]
	for _, hash := range hashes {
		p := s.places[hash]
		p.open = p.open[:len(p.open)-1]
	}
}
