package flat

import (
	"encoding/binary"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// LitKind is the type of a literal.
type LitKind uint8

// The kinds of literals. NoLit is the kind of the zero Literal.
const (
	NoLit LitKind = iota
	IntLit
	FloatLit
	CharLit
	TextLit // only as the first argument of [PrependText]
)

// A Literal is an Int, a Float, a Char or a piece of text. Literals compare
// with ==, floats by their bits.
type Literal struct {
	Kind LitKind
	word int64
	big  string // the hexadecimal digits of an Int that does not fit word, or the text
}

// Int returns an integer literal.
func Int(n int64) Literal { return Literal{Kind: IntLit, word: n} }

// BigInt returns an integer literal of any size.
func BigInt(n *big.Int) Literal {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return Literal{Kind: IntLit, big: n.Text(16)}
}

// Float returns a floating-point literal.
func Float(f float64) Literal { return Literal{Kind: FloatLit, word: int64(math.Float64bits(f))} }

// Char returns a character literal.
func Char(r rune) Literal { return Literal{Kind: CharLit, word: int64(r)} }

// TextOf returns a text literal.
func TextOf(text string) Literal { return Literal{Kind: TextLit, big: text} }

// Text returns the value of a text literal.
func (l Literal) Text() string { return l.big }

// Int64 returns the value of an integer literal, if it fits.
func (l Literal) Int64() (n int64, ok bool) { return l.word, l.Kind == IntLit && l.big == "" }

// Big returns the value of an integer literal.
func (l Literal) Big() *big.Int {
	if l.big == "" {
		return big.NewInt(l.word)
	}
	n, _ := new(big.Int).SetString(l.big, 16)
	return n
}

// Words returns the size of the literal in machine words.
func (l Literal) Words() int { return 1 + len(l.big)/16 }

// Float returns the value of a floating-point literal.
func (l Literal) Float() float64 { return math.Float64frombits(uint64(l.word)) }

// Char returns the value of a character literal.
func (l Literal) Char() rune { return rune(l.word) }

// String writes the literal as Haskell's show does.
func (l Literal) String() string {
	switch l.Kind {
	case IntLit:
		return l.Big().String()
	case FloatLit:
		return formatFloat(l.Float())
	case CharLit:
		return "'" + escape(l.Char(), '\'') + "'"
	case TextLit:
		return Quote([]rune(l.big))
	default:
		return "<no literal>"
	}
}

func formatFloat(f float64) string {
	switch size := math.Abs(f); {
	case math.IsNaN(f):
		return "NaN"
	case math.IsInf(f, 1):
		return "Infinity"
	case math.IsInf(f, -1):
		return "-Infinity"
	case size == 0 || size >= 0.1 && size < 1e7:
		return withFraction(strconv.FormatFloat(f, 'f', -1, 64))
	}
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return withFraction(digits) + "e" + strconv.Itoa(power)
}

func withFraction(digits string) string {
	if strings.Contains(digits, ".") {
		return digits
	}
	return digits + ".0"
}

var controlNames = strings.Fields(`NUL SOH STX ETX EOT ENQ ACK a b t n v f r SO SI
	DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US`)

func escape(r, quote rune) string {
	switch {
	case r == quote || r == '\\':
		return `\` + string(r)
	case r < ' ':
		return `\` + controlNames[r]
	case r == 0x7f:
		return `\DEL`
	case r > 0x7f:
		return `\` + strconv.Itoa(int(r))
	default:
		return string(r)
	}
}

// Quote writes a string literal as Haskell's show does.
func Quote(text []rune) string {
	var b strings.Builder
	b.WriteByte('"')
	for i, r := range text {
		if i > 0 && (text[i-1] > 0x7f && '0' <= r && r <= '9' || text[i-1] == 0x0e && r == 'H') {
			b.WriteString(`\&`)
		}
		b.WriteString(escape(r, '"'))
	}
	b.WriteByte('"')
	return b.String()
}

// IsChar reports whether l is a character.
func (l Literal) IsChar() bool { return l.Kind == CharLit }

// AppendKey appends bytes that no other literal's begin with.
func (l Literal) AppendKey(key []byte) []byte {
	key = binary.AppendVarint(append(key, byte(l.Kind)), l.word)
	return append(binary.AppendUvarint(key, uint64(len(l.big))), l.big...)
}
