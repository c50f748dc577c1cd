-- A backtracking matcher written with conditionals becomes an automaton.
-- gone: Range Then Or Star
module Matcher (main) where

data Regex = Range Char Char | Then Regex Regex | Or Regex Regex | Star Regex

match (Range low high) k text = case text of
  c : cs | low <= c && c <= high -> k cs
  _                              -> False
match (Then a b) k text = match a (match b k) text
match (Or a b)   k text = if match a k text then True else match b k text
match (Star a)   k text = if match a (match (Star a) k) text then True else k text

decimal :: String -> Bool
decimal text = PEVAL (match (digits `Then` (Range '.' '.' `Then` digits)) null text)
 where digits = Range '0' '9' `Then` Star (Range '0' '9')

main = print (map decimal ["3.14", "3.", "314", "12.5x", ""])
