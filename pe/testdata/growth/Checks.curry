-- Checks in a monad, whose stack grows by a frame for each.
-- gone: Field Optional

data Item = Field Int | Optional Int

item :: Item -> [Int] -> Maybe ([Int], [Int])
item _            []       = Nothing
item (Field n)    (x : xs) = if x < n then Just ([x], xs) else Nothing
item (Optional n) (x : xs) = if x == n then Just ([], xs) else Just ([n], x : xs)

items []       xs = Just ([], xs)
items (i : is) xs = do
  (first, rest) <- item i xs
  (more, end)   <- items is rest
  return (first ++ more, end)

program = [if even i then Field (20 + i) else Optional (i `mod` 7) | i <- [1 .. 3 * SIZE]]

decode xs = PEVAL (fmap fst (items program xs))

one k = maybe 0 (foldr (+) 0) (decode [i * k `mod` 23 | i <- [1 .. 200]])
