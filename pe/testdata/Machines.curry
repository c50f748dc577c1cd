-- Program counters: one in a record, with a stack of return addresses, and one into a text.
-- gone: Inc Dec IfZero Jump Enter Return Halt Machine Tape
module Machines (main) where

data Instruction = Inc Int | Dec Int | IfZero Int Int | Jump Int | Enter Int | Return | Halt
data Machine = Machine { pc :: Int, registers :: [Int], returns :: [Int] }

step code m = case code !! pc m of
  Inc r      -> Just m { pc = pc m + 1, registers = add 1 r }
  Dec r      -> Just m { pc = pc m + 1, registers = add (-1) r }
  IfZero r t -> Just m { pc = if registers m !! r == 0 then t else pc m + 1 }
  Jump t     -> Just m { pc = t }
  Enter t    -> Just m { pc = t, returns = pc m + 1 : returns m }
  Return     -> Just m { pc = head (returns m), returns = tail (returns m) }
  Halt       -> Nothing
 where add d r = [if i == r then x + d else x | (i, x) <- zip [0 ..] (registers m)]

run code m = maybe (registers m !! 2) (run code) (step code m)

multiplication =
  [ IfZero 0 4, Dec 0, Enter 5, Jump 0, Halt
  , IfZero 1 10, Dec 1, Inc 2, Inc 3, Jump 5
  , IfZero 3 14, Dec 3, Inc 1, Jump 10, Return ]

multiply :: Int -> Int -> Int
multiply a b = PEVAL (run multiplication (Machine 0 [a, b, 0, 0] []))

data Tape = Tape [Int] Int [Int]

tape :: String -> Int -> Tape -> [Int] -> [Int]
tape code at t@(Tape left c right) input
  | at >= length code = []
  | otherwise = case code !! at of
      '+' -> next (Tape left (c + 1) right)
      '-' -> next (Tape left (c - 1) right)
      '>' -> next (Tape (c : left) (head right) (tail right))
      '<' -> next (Tape (tail left) (head left) (c : right))
      '.' -> c : next t
      ',' -> tape code (at + 1) (Tape left (head input) right) (tail input)
      '[' -> if c == 0 then tape code (partner 1 at 1 + 1) t input else next t
      _   -> tape code (partner (-1) at (-1)) t input
 where
  next t' = tape code (at + 1) t' input
  partner d p depth
    | depth == 0 = p
    | otherwise  = partner d (p + d) (depth + maybe 0 id (lookup (code !! (p + d)) [('[', 1), (']', -1)]))

doubles :: [Int] -> [Int]
doubles input = PEVAL (tape ",[[->++<]>.[-]<,]" 0 (Tape [] 0 [0]) input)

main = print (multiply 6 7, doubles [3, 10, 0])
