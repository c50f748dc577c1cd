-- | The interpreter, specialized to the program of figure 7 with z as its input.
module Fibonacci (fibonacci, main) where

import Parser
import Semantics
import Syntax

source :: String
source = unlines
  [ "fun z : int ->"
  , "  let mutable even : bool = false in"
  , "  let x : int ="
  , "    let rec fib : int -> int = fun x : int ->"
  , "      if x < 3 then 1 else fib (x - 1) + fib (x - 2) in"
  , "    let temp : int = fib z in"
  , "    even <- temp % 2 = 0, temp in"
  , "  x"
  ]

program :: Expr
program = either error id (parse source)

fibonacci :: Int -> Maybe Literal
fibonacci z = PEVAL (run (App program (Lit (Number z))))

main :: Maybe Literal
main = fibonacci 25
