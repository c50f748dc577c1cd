-- What is added to the end of a list again and again is appended in place.
f :: [Int] -> String
f = foldl (\log n -> if n < 0 then log ++ "!" else log ++ show n) ""
