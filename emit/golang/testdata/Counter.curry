-- An action as direct code, with its IORef in place.
import Data.IORef

f :: IORef Int -> IO ()
f ref = do
  n <- readIORef ref
  if n == 0 then return () else (writeIORef ref $! n - 1) >> f ref
