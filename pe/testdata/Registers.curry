-- A register machine that keeps its registers evaluated with ($!!).
-- gone: Load Add Mod Move IfZero IfLess Jump Label Call Back Halt take drop run

data Instr
  = Load Int Int | Add Int Int Int | Mod Int Int Int | Move Int Int
  | IfZero Int String | IfLess Int Int String | Jump String | Label String
  | Call String | Back | Halt Int

set :: Int -> Int -> [Int] -> [Int]
set i v rs = take i rs ++ v : drop (i + 1) rs

from :: String -> [Instr] -> [Instr]
from label = dropWhile (\i -> case i of { Label other -> label /= other; _ -> True })

run :: [Instr] -> [Instr] -> [[Instr]] -> [Int] -> Int
run program (instr : rest) returns rs = case instr of
  Load d n     -> next (set d n rs)
  Add d a b    -> next (set d (rs !! a + rs !! b) rs)
  Mod d a b    -> next (set d (rs !! a `mod` rs !! b) rs)
  Move d a     -> next (set d (rs !! a) rs)
  IfZero a l   -> if rs !! a == 0 then jump l else next rs
  IfLess a b l -> if rs !! a < rs !! b then jump l else next rs
  Jump l       -> jump l
  Label _      -> next rs
  Call l       -> run program (from l program) (rest : returns) rs
  Back         -> run program (head returns) (tail returns) rs
  Halt a       -> rs !! a
 where next changed = run program rest returns $!! changed
       jump l       = run program (from l program) returns rs

sumOfGcds :: [Instr]
sumOfGcds =
  [ Load 2 1, Load 6 1
  , Label "loop", IfLess 0 2 "end", Move 3 0, Move 4 2, Call "gcd", Add 1 1 3, Add 2 2 6, Jump "loop"
  , Label "end", Halt 1
  , Label "gcd", IfZero 4 "done", Mod 5 3 4, Move 3 4, Move 4 5, Jump "gcd"
  , Label "done", Back ]

total :: Int -> Int
total n = PEVAL (run sumOfGcds sumOfGcds [] (n : replicate 6 0))

main :: IO ()
main = print (map total [0, 1, 12, 30])
