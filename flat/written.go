package flat

import (
	"regexp"
	"sync"
)

// generated matches the names of a lifted local function, of a lambda or another
// part of a function, and of the definition of a method.
var generated = sync.OnceValue(func() []*regexp.Regexp {
	return []*regexp.Regexp{
		regexp.MustCompile(`^.+\.([^.]+)\.\d+$`),
		regexp.MustCompile(`^(.+?)\._#`),
		regexp.MustCompile(`^_(?:impl|def)#(.+?)#\pL`),
	}
})

// Written returns the name that the source has for a function, for a message.
// That of a lambda is the name of the function around it.
func (q QName) Written() string {
	name := q.Name
	if IsSourceName(name) {
		return name
	}
	for _, pattern := range generated() {
		if match := pattern.FindStringSubmatch(name); match != nil {
			name = match[1]
		}
	}
	return name
}
