package main

import (
	_ "embed"
	"fmt"
	"strconv"
	"strings"
)

// applicationModule is a module of everyday code: types with derived instances, a
// parser, an evaluator, a report and some actions. Its function gives one more than the last one's.
//
//go:embed application.txt
var applicationModule string

var application = shape{files: func(n int) ([]string, int) {
	texts := []string{"module M0 where\ncheck0 :: [String] -> IO Int\ncheck0 _ = return 0\n"}
	for i := 1; i <= n; i++ {
		texts = append(texts, fill(applicationModule, i))
	}
	main := fmt.Sprintf("%simport M%d\nmain :: IO ()\nmain = getArgs >>= check%[2]d >>= print\n", prologue, n)
	return append(texts, main), n
}}

// applications builds ever more of those modules, up to the size of the largest public Curry programs.
func (b *bench) applications() {
	b.header("lines", "build", "for 1,000 lines", "memory")
	for _, modules := range []int{20, 40, 80, 160, 320} {
		lines := modules * strings.Count(applicationModule, "\n")
		b.row(strconv.Itoa(lines), func() ([]string, error) {
			file, w, err := application.write(b.dir, modules)
			if err != nil {
				return nil, err
			}
			executable := b.executable("application")
			built, _, err := b.execute(b.curryspec, "build", file, "-o", executable)
			if err == nil {
				_, err = b.race(1, w, []string{executable})
			}
			time := built.Time.Seconds()
			return []string{seconds(time), seconds(1000 * time / float64(lines)), fmt.Sprintf("%d MB", built.Peak>>20)}, err
		})
	}
}
