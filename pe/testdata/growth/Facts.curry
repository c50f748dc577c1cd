-- A query chooses among known facts, of which few apply.
-- gone: Edge

data Fact = Edge Int Int

member :: [a] -> a
member (x : xs) = x ? member xs

reach :: [Fact] -> Int -> Int -> Int
reach facts from k = case member facts of
  Edge a b | a == from -> if k `mod` (b + 1) == 0 then b else reach facts b k

facts = [Edge i (i + 1) | i <- [0 .. SIZE - 1]] ++ [Edge SIZE 0]

one k = PEVAL (reach facts 0 k)
