-- Tests of characters become tests of whole texts and of intervals.
f :: String -> Int
f word | word == "let" || word == "where" = 1
       | all isDigit word                 = 2
       | otherwise                        = 0
