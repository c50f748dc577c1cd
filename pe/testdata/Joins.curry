-- Twelve conditionals in a row have 4,096 paths; each rule must get its code once.
-- gone: Rule
module Joins (main) where

data Rule = Rule String Int Int

apply' :: [Rule] -> [(String, Int)] -> Int -> Int
apply' []                             _     total = total
apply' (Rule key limit bonus : rules) facts total
  | sum [n | (k, n) <- facts, k == key] > limit = apply' rules facts (2 * total + bonus)
  | otherwise                                   = apply' rules facts total
 where sum = foldl (+) 0

score :: [(String, Int)] -> Int
score facts = PEVAL (apply' [Rule key limit (limit + 1) | key <- ["a", "b"], limit <- [1 .. 6]] facts 1)

main = print (map score [[], [("a", 3), ("b", 9), ("a", 1)]])
