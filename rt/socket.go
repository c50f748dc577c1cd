package rt

import (
	"errors"
	"fmt"
	"net"
	"os"
	"time"
)

// The primitives of Network.Socket, from the package "socket". A Socket is the number of a stream
// that is neither read nor written. A copy of the machine has this file only if its program
// needs it; see [Source].

func init() { provide(socketPrimitives) }

func socketPrimitives() []Primitive {
	const module = "Network.Socket."
	return []Primitive{
		action(module+"prim_listenOn", func(m *Machine, self Word) (Word, error) {
			socket, _, err := m.listen(m.Arg(self, 0))
			return socket, err
		}),
		action(module+"listenOnFresh", func(m *Machine, _ Word) (Word, error) {
			socket, port, err := m.listen(small(0))
			if err != nil {
				return 0, err
			}
			return m.New(Pair, small(port), socket), nil
		}),
		action(module+"prim_socketAccept", func(m *Machine, self Word) (Word, error) {
			return m.accept(m.Arg(self, 0), time.Time{})
		}),
		action(module+"prim_waitForSocketAccept", func(m *Machine, self Word) (Word, error) {
			var deadline time.Time
			if n := m.Arg(self, 1); m.Compare(n, small(0)) >= 0 {
				// Once the deadline has passed, Go does not look for a client.
				deadline = time.Now().Add(max(m.duration(n, time.Millisecond), moment))
			}
			client, err := m.accept(m.Arg(self, 0), deadline)
			if errors.Is(err, os.ErrDeadlineExceeded) {
				return Nothing, nil
			} else if err != nil {
				return 0, err
			}
			return m.New(Just, client), nil
		}),
		action(module+"prim_sClose", func(m *Machine, self Word) (Word, error) {
			return Unit, m.world.closeStream(m.Arg(self, 0).int())
		}),
		action(module+"prim_connectToSocket", func(m *Machine, self Word) (Word, error) {
			address := net.JoinHostPort(m.Text(m.Field(self, 0)), m.showInt(m.Arg(self, 1)))
			connection, err := await(m.world, func() (net.Conn, error) { return net.Dial("tcp", address) })
			if err != nil {
				return 0, err
			}
			return m.connection(connection), nil
		}),
	}
}

// listen listens on all addresses of the computer, or on the one in CURRYSPEC_LISTEN.
func (m *Machine) listen(port Word) (socket Word, chosen int, err error) {
	listener, err := net.Listen("tcp", net.JoinHostPort(os.Getenv("CURRYSPEC_LISTEN"), m.showInt(port)))
	if err != nil {
		return 0, 0, err
	}
	chosen = listener.Addr().(*net.TCPAddr).Port
	return small(m.world.newStream(fmt.Sprint("port ", chosen), nil, nil, listener).handle), chosen, nil
}

// accept returns the address of a client, and a handle for the connection.
func (m *Machine) accept(socket Word, deadline time.Time) (Word, error) {
	var listener *net.TCPListener
	if s, err := m.world.stream(socket.int()); err == nil {
		listener, _ = s.closer.(*net.TCPListener)
	}
	if listener == nil {
		return 0, errors.New("the socket is closed")
	}
	if err := listener.SetDeadline(deadline); err != nil {
		return 0, err
	}
	connection, err := await(m.world, listener.Accept)
	if err != nil {
		return 0, err
	}
	return m.New(Pair, m.NewText(connection.RemoteAddr().(*net.TCPAddr).IP.String()), m.connection(connection)), nil
}

func (m *Machine) connection(c net.Conn) Word {
	return m.handle(m.world.newConnection("the connection to "+c.RemoteAddr().String(), c, c, c))
}
