-- A handler sees the same failure, whichever calls the passes have inlined.
import Data.IORef

attempt :: IO () -> IO ()
attempt action = catch action print

main :: IO ()
main = do
  (text, numbers) <- newIORef ("ab", [1, 2 :: Int]) >>= readIORef
  attempt (print (read text :: Int))
  attempt (print (numbers !! 3))
  attempt (print (text =:= "ac"))
