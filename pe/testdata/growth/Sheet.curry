-- The values of a spreadsheet are a list that is defined by itself.
-- gone: Input Cell Sum Least eqList

data Formula = Input Int | Cell String | Sum Formula Formula | Least Formula Formula

calculate :: [(String, Formula)] -> Int -> [(String, Int)]
calculate cells k = values
 where
  values = [(name, value f) | (name, f) <- cells]
  value (Input n)   = k * n
  value (Cell name) = maybe 0 id (lookup name values)
  value (Sum a b)   = value a + value b
  value (Least a b) = min (value a) (value b)

sheet = map cell [0 .. SIZE]
 where
  ref i = Cell ('A' : show i)
  cell i = ('A' : show i, formula i)
  formula i | i + 2 >= SIZE = Input i
            | even i        = Sum (ref (i + 1)) (ref (i + 2))
            | otherwise     = Least (ref (i + 1)) (Input i)

one k = PEVAL (maybe 0 id (lookup "A0" (calculate sheet k)))
