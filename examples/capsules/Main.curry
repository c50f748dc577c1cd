-- | Both interpreters, specialized to fixed programs.
module Main where

import qualified Capsules
import qualified Closures
import Programs

main :: IO ()
main = do
  print (PEVAL (map Capsules.run paperExamples))
  print (PEVAL (map Closures.run paperExamples))

squaresByCapsules :: Int -> Int
squaresByCapsules n = PEVAL (Capsules.run (sumOfSquares n))

squaresByClosures :: Int -> Int
squaresByClosures n = PEVAL (Closures.run (sumOfSquares n))
