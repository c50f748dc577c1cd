-- In a rule's last guard, an equality on the rule's free variables binds them, also to numbers.
-- expected: PAKCS's optimization of Boolean equalities does so; the user's own Eq keeps its meaning here

data Loose = Loose Bool

instance Eq Loose where
  _ == _ = True

final :: Data a => [a] -> a
final xs | _ ++ [x] === xs = x
 where x free

twice :: Int -> Int
twice n | x + x === y & x == n = y
 where x, y free

before :: String -> String
before text | front ++ ':' : _ == text && not (null front) = front
 where front free

loosely :: Bool
loosely | [Loose b] == [Loose True] && not b = b
 where b free

-- An earlier guard may be False.
decide :: String
decide | b === True = "yes"
       | b === False = "no"
 where b free

main :: String
main = show (final [1, 2, 3 :: Int]) ? show (twice 21) ? before ":a:b" ? show loosely ? decide
