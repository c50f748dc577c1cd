package abstraction

// An Operator decides when a new term is too like an earlier one to be
// specialized for its own sake (thesis 7.3). The zero value is the default.
type Operator uint8

// The abstraction operators.
const (
	Embed Operator = iota // the earlier term is embedded in the new one
	Size                  // the new term is larger than the earlier one
	None                  // never; only variants are recognized
)

// OperatorNames has the name of each operator, in order.
var OperatorNames = []string{"embed", "size", "none"}

func (o Operator) String() string { return OperatorNames[o] }
