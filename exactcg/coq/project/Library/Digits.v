(* The elements of a product as numbers in mixed radix, the first digit the least.

    element ms k == the element with the number k
        number x == the number of x, which is under the order
   opposite ms k == the number of the opposite element
        units ms == the numbers of the generators of the factors
        digits x == how many of each generator make x *)
From ExactCG Require Import Prelude Product Symmetry.

Fixpoint element ms (k : nat) : product ms :=
  if ms is m :: rest return product ms then (inZp k, element rest (k %/ modulus m)) else 0%R.

Fixpoint number ms : product ms -> nat :=
  if ms is m :: rest return product ms -> nat then fun x => @number rest x.2 * modulus m + x.1 else fun=> 0.

Fixpoint digits ms : product ms -> seq nat :=
  if ms is m :: rest return product ms -> seq nat then fun x => val x.1 :: @digits rest x.2 else fun=> [::].

Fixpoint opposite ms (k : nat) : nat :=
  if ms is m :: rest then opposite rest (k %/ modulus m) * modulus m + (modulus m - k %% modulus m) %% modulus m
  else 0.

Fixpoint units ms : seq nat :=
  if ms is m :: rest then 1 %% modulus m :: [seq u * modulus m | u <- units rest] else [::].

Lemma element_cons m ms k (a : 'I_(modulus m)) : element (m :: ms) (k * modulus m + a) = (a, element ms k).
Proof.
by rewrite /= divnMDl // divn_small // addn0; congr (_, _); apply: val_inj; rewrite /= modnMDl modn_small.
Qed.

Lemma number_lt ms (x : product ms) : number x < order ms.
Proof. by elim: ms x => //= m ms IH [[a a_lt] x] /=; move: (IH x); nia. Qed.

Lemma numberK ms : cancel (@number ms) (element ms).
Proof. by elim: ms => [x|m ms IH [a x]]; [rewrite (ord1 x) | rewrite [number _]/= element_cons IH]. Qed.

Lemma elementK ms k : k < order ms -> number (element ms k) = k.
Proof. by elim: ms k => [[]|m ms IH k k_lt] //=; rewrite IH -?divn_eq // ltn_divLR // mulnC. Qed.

Lemma number_eq0 ms (x : product ms) : (number x == 0) = (x == 0%R).
Proof.
suff <- : @number ms 0%R = 0 by apply/inj_eq/can_inj/numberK.
by elim: ms {x} => //= m ms ->.
Qed.

Lemma element0 ms : element ms 0 = 0%R.
Proof. by apply/eqP; rewrite -number_eq0 elementK ?order_gt0. Qed.

Lemma oppositeE ms k : opposite ms k = number (- element ms k)%R.
Proof. by elim: ms k => //= m ms IH k; rewrite IH. Qed.

Lemma units_lt ms : all (gtn (order ms)) (units ms).
Proof.
elim: ms => //= m ms IH; rewrite (leq_trans (ltn_pmod _ _)) ?leq_pmulr ?order_gt0 //= all_map.
by apply: sub_all IH => u /=; rewrite mulnC ltn_pmul2l.
Qed.

Lemma units_generate ms (x : product ms) : combination (map (element ms) (units ms)) (digits x) = x.
Proof.
elim: ms x => [x|m ms IH [a x]]; first by rewrite (ord1 x).
have pair_times (b : 'I_(modulus m)) (y : product ms) k : ((b, y) *+ k = (b *+ k, y *+ k))%R.
  by elim: k => // k IHk; rewrite !mulrS IHk.
have rest us ks : combination [seq element (m :: ms) (u * modulus m) | u <- us] ks
                  = (0%R, combination (map (element ms) us) ks).
  elim: us ks => [|u us IHu] [|k ks] //; rewrite map_cons -[u * _]addn0 (element_cons ms u ord0).
  by rewrite [LHS]/= IHu pair_times mul0rn; congr (_, _); rewrite /= addr0.
rewrite [units _]/= map_cons -map_comp -[1 %% _]add0n (element_cons ms 0 (inZp 1)) [LHS]/= rest IH pair_times.
congr (_, _); rewrite /= ?element0 ?mul0rn ?add0r // addr0.
by apply: val_inj; rewrite Zp_mulrn /= modnMml mul1n modn_small.
Qed.
