--- Messages on standard error from anywhere in a program.
module Debug.Trace
  ( trace, traceId, traceShow, traceShowId, traceIO, assert, assertIO
  ) where

import System.IO (hPutStrLn, stderr)
import qualified System.IO.Unsafe as Unsafe

--- Writes a line when the second argument is demanded.
trace :: String -> a -> a
trace text x = Unsafe.trace text x

traceId :: String -> String
traceId text = trace text text

traceShow :: Show a => a -> b -> b
traceShow x y = trace (show x) y

traceShowId :: Show a => a -> a
traceShowId x = trace (show x) x

traceIO :: String -> IO ()
traceIO text = hPutStrLn stderr text

--- The last argument if the condition holds, and otherwise an error with the message.
assert :: Bool -> String -> a -> a
assert condition message x = if condition then x else error message

assertIO :: Bool -> String -> IO ()
assertIO condition message = assert condition message (return ())
