-- Goals for the tests of space, of limits and of the pool. Each takes a size.
module Limits where

import Control.Search.Unsafe (allValues)
import System.IO (getContents)

total :: Int -> [Int] -> Int
total n []       = n
total n (x : xs) = (total $! n + x) xs

nats :: [Int]
nats = [1 ..]

stream, constantStream, suspensionLoop, lazyPair, streamUnderChoice, manyValues, manyCapsules :: Int -> Int
stream n            = 1 + total 0 (map (* 2) [1 .. n])
constantStream n    = total 0 (take n nats) + head nats
suspensionLoop n    = if n == 0 then 0 else id (suspensionLoop $! n - 1)
lazyPair n          = let (xs, ys) = span (> 0) [1 .. n] in total 0 xs + total 0 ys
streamUnderChoice n = total 0 [1 .. n] ? failed
manyValues n        = total 0 (allValues (anyOf [1 .. n]))
manyCapsules n      = total 0 [head (allValues (from k)) | k <- [1 .. n `div` 100]]

from :: Int -> Int
from n = n ? (from $! n + 1)

deepRecursion, choicePoints, squares, spin, spinInCapsule :: Int -> Int
deepRecursion n = 1 + (deepRecursion $! n + 1)
choicePoints n  = choicePoints n ? n
squares n       = squares $! n * n
spin n          = spin n
spinInCapsule n = length (allValues (spin n))

table :: [Int]
table = map (* 3) [0 .. 9]

pooled :: Int -> Int
pooled n = table !! (n `mod` 10) ? 10 `div` (n `mod` 3) ? from n

chatter :: IO ()
chatter = putStrLn "more" >> chatter

marks :: IO ()
marks = getContents >>= putStr . foldr (\c rest -> c : '.' : rest) []

-- It is shallow, and allocates nothing.
spinInTree :: Int -> Int
spinInTree _ = ensureNotFree (branch depth)
 where depth = replicate 80 ()

branch :: [()] -> Int
branch []       = 0
branch (_ : xs) = case branch xs of 0 -> branch xs
