package cpm

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// The package manager links the versions that it has chosen into .cpm/package_cache,
// and copies them to .cpm/packages/NAME-VERSION, where the earlier ones stay.

// installedIn returns the .cpm folder that a dependency is installed in, or "".
func installedIn(dir string) string {
	absolute, err := filepath.Abs(dir)
	if parent := filepath.Dir(absolute); err != nil || filepath.Base(parent) != "packages" || filepath.Base(filepath.Dir(parent)) != ".cpm" {
		return ""
	}
	return filepath.Join(dir, "..", "..")
}

var folderName = regexp.MustCompile(`^(.+?)-(` + versionPattern + `)$`)

// installed returns the versions of each package under a .cpm folder: first those
// that are linked, then the newest. The embedded library stands in for base.
func installed(root string) map[string][]*Package {
	versions, linked, seen := map[string][]*Package{}, map[*Package]int{}, map[string]bool{}
	for _, folder := range []string{"packages", "package_cache"} {
		entries, _ := os.ReadDir(filepath.Join(root, folder)) // a package without dependencies has no such folder
		for _, entry := range entries {
			dir := filepath.Join(root, folder, entry.Name())
			if seen[entry.Name()] || !isDir(dir) {
				continue
			}
			seen[entry.Name()] = true
			p := readInstalled(dir)
			if _, err := os.Lstat(filepath.Join(root, "package_cache", entry.Name())); err == nil {
				linked[p] = 1
			}
			versions[p.Name] = append(versions[p.Name], p)
		}
	}
	delete(versions, "base")
	for _, all := range versions {
		slices.SortStableFunc(all, func(p, q *Package) int {
			_, v, _ := parse(p.Version)
			_, w, _ := parse(q.Version)
			return cmp.Or(linked[q]-linked[p], w.compare(v))
		})
	}
	return versions
}

// readInstalled reads a dependency. Its folder's name makes up for what the manifest lacks.
func readInstalled(dir string) *Package {
	p, err := read(dir)
	if p == nil {
		p = &Package{Dir: dir}
		p.locateSources()
	}
	if parts := folderName.FindStringSubmatch(filepath.Base(dir)); parts != nil {
		p.Name, p.Version = cmp.Or(p.Name, parts[1]), cmp.Or(p.Version, parts[2])
	}
	p.Name = cmp.Or(p.Name, filepath.Base(dir))
	if err != nil {
		p.Doubt = fmt.Sprintf("whose manifest is damaged (%v)", err)
	}
	return p
}

// A need is a dependency of a package.
type need struct {
	name string
	of   *Package
}

func (n need) allows(p *Package) bool { return allows(n.of.Dependencies[n.name], p.Version) }

func (p *Package) needs() (needs []need) {
	for _, name := range slices.Sorted(maps.Keys(p.Dependencies)) {
		if name != "base" {
			needs = append(needs, need{name, p})
		}
	}
	return needs
}

// maxAttempts bounds the search for versions that fit together, which can be exponential.
const maxAttempts = 100_000

type solver struct {
	versions map[string][]*Package
	chosen   map[string]*Package
	attempts int
}

// solve chooses versions that meet the needs, and their own needs in turn.
// A package that is not installed is left to the import that misses it.
func (s *solver) solve(needs []need) bool {
	for ; len(needs) > 0; needs = needs[1:] {
		n := needs[0]
		if p := s.chosen[n.name]; p != nil && !n.allows(p) {
			return false
		} else if p != nil || s.versions[n.name] == nil {
			continue
		}
		for _, p := range s.versions[n.name] {
			s.attempts++
			s.chosen[n.name] = p
			if s.attempts <= maxAttempts && n.allows(p) && s.solve(slices.Concat(needs[1:], p.needs())) {
				return true
			}
		}
		delete(s.chosen, n.name)
		return false
	}
	return true
}

// Installed returns one version of each package that is installed for p: first those
// that it needs, directly or not, then the others. If no versions meet all constraints,
// a package gets one that meets the first, and has a Doubt. Missing names the needed
// packages that are not installed.
func (p *Package) Installed() (packages []*Package, missing []string) {
	if !p.marked {
		return nil, nil
	}
	s := solver{versions: installed(cmp.Or(installedIn(p.Dir), filepath.Join(p.Dir, ".cpm"))), chosen: map[string]*Package{}}
	delete(s.versions, p.Name)
	s.solve(p.needs())
	for needs := p.needs(); len(needs) > 0; needs = needs[1:] {
		n := needs[0]
		versions := s.versions[n.name]
		if versions == nil {
			if n.name != p.Name && !slices.Contains(missing, n.name) {
				missing = append(missing, n.name)
			}
			continue
		}
		q := cmp.Or(s.chosen[n.name], versions[max(0, slices.IndexFunc(versions, n.allows))])
		if !slices.Contains(packages, q) {
			s.chosen[n.name], packages, needs = q, append(packages, q), append(needs, q.needs()...)
		}
		if !n.allows(q) && q.Doubt == "" {
			q.Doubt = fmt.Sprintf("but %s asks for a version %s", filepath.Join(n.of.Dir, ManifestName), strings.TrimSpace(n.of.Dependencies[n.name]))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.versions)) {
		if q := s.versions[name][0]; s.chosen[name] == nil {
			if p.Dependencies != nil && q.Doubt == "" {
				q.Doubt = fmt.Sprintf("which %s does not depend on", filepath.Join(p.Dir, ManifestName))
			}
			packages = append(packages, q)
		}
	}
	return packages, missing
}
