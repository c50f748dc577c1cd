-- Each pattern may choose, and so doubles the stacks under which the one before it is reached.
-- gone: Exactly Or Gap

import Control.Search.Unsafe (allValues)

data Pattern = Exactly Int | Or Pattern Pattern | Gap

match :: Pattern -> [Int] -> [Int]
match (Exactly n) (x : xs) | x == n = xs
match (Or p q)    xs = match p xs ? match q xs
match Gap         xs = xs ? tail xs

program = [[Gap, Exactly i, Or (Exactly i) (Exactly 0)] !! (i `mod` 3) | i <- [1 .. SIZE]]

rest xs = PEVAL (foldl (flip match) xs program)

-- The search is exponential in the program, so only the short one runs.
one k = if k > 2 || SIZE > 20 then [] else map length (allValues (rest [k .. 50]))
