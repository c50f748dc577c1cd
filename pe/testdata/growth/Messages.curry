-- Many messages have one alternative in common, whose lookup returns a part of the program.
-- gone: Say Count Select

data Part = Say String | Count | Select [(Int, [Part])] [Part]

format :: Int -> Part -> String
format n p = case p of
  Say s              -> s
  Count              -> show n
  Select cases other -> concatMap (format n) (maybe other id (lookup n cases))

program = [(i, [Select [(0, [Say (show i)]), (1, [Say "one", Count])] [Count, Say (show i)]]) | i <- [1 .. SIZE]]

message key n = PEVAL (fmap (concatMap (format n)) (lookup key program))

one k = message k (k `mod` 3)
