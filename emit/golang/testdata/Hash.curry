-- A loop on integers, which unwinds for a big one.
import Data.Bits (xor)

f :: Int -> [Int] -> Int
f h []       = h
f h (x : xs) = (f $! (h * 31 `xor` x) `mod` 1000003) xs
