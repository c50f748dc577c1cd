-- Rules that each may add to a total, and leave their name in the result.
-- gone: Rule Above Below

data Rule = Rule String Test Int
data Test = Above Int | Below Int

charge :: [Rule] -> Int -> [String] -> (Int, [String])
charge []                        total names = (total, names)
charge (Rule name test n : rest) total names
  | holds test = charge rest (total + n) (names ++ [name])
  | otherwise  = charge rest total names
 where holds (Above limit) = total > limit
       holds (Below limit) = total < limit

program = [Rule ("rule " ++ show i) (if even i then Above (3 * i) else Below (5 * i)) i | i <- [1 .. SIZE]]

receipt total = PEVAL (charge program total [])

one k = let (total, names) = receipt k in total + length (concat names)
