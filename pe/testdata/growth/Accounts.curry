-- A lazy fold over a map whose keys are constructors. Its stack has a frame for each posting.
-- gone: Move Sweep Cash Savings Fees

import qualified Data.Map as Map

data Account = Cash | Savings | Fees deriving (Eq, Ord, Enum)
data Posting = Move Account Account Int | Sweep Account Account

post :: Map.Map Account Int -> Posting -> Map.Map Account Int
post m p = case p of
  Move a b percent -> move a b (get a * percent `div` 100)
  Sweep a b        -> if get a > 1000 then move a b (get a - 1000) else m
 where get a      = Map.findWithDefault 0 a m
       move a b x = Map.adjust (+ x) b (Map.adjust (\y -> y - x) a m)

program = map item [0 .. SIZE - 1]
 where item i = (if even i then Sweep else \a b -> Move a b i) (toEnum (i `mod` 3)) (toEnum ((i + 1) `mod` 3))

one k = PEVAL (foldr (\x h -> 3 * h + x) 0 (Map.elems (foldl post (Map.fromList [(Cash, 200 * k), (Savings, k), (Fees, k)]) program)))
