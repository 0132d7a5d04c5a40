(* What any valid algorithm does in a batch of equal bins. *)
From Coq Require Import Lia.
From Gridbound Require Import Definitions Greedy Checker Sizes.

Lemma packs_perm items bins packing rest : packs items bins packing rest ->
  forall items' rest', packs items' bins packing rest' -> Permutation items items' -> Permutation rest rest'.
Proof.
  induction 1 as [|items bin bins packed packing later rest (P & _) _ IH]; intros items' rest' H' Hperm;
    inversion H' as [|? ? ? ? ? later' ? (P' & _) Hlater]; subst; [assumption|].
  apply (IH _ _ Hlater), (Permutation_app_inv_l packed). now rewrite <- P, <- P'.
Qed.

Section Online.
  Context {X : setting} {S : Z} (Hsuits : suits X S) (A : algorithm) (items : list Z).

  Definition paid (bins : list Z) : Z := cost bins (run A items [] bins).

  (* After these bins, the algorithm has these items left. *)
  Definition holds (bins : list Z) (left : list size) : Prop :=
    allowed (problem_at X S) items bins /\ incl left (sizes X) /\
    exists rest, packs items bins (run A items [] bins) rest /\ Permutation rest (map (at_size S) left).

  Definition none_fits (bin : Z) (left : list size) : Prop := forall s, In s left -> bin < at_size S s.

  Lemma none_fits_any bins bin left left' : holds bins left -> holds bins left' -> none_fits bin left -> none_fits bin left'.
  Proof.
    intros (_ & _ & r & H & P) (_ & _ & r' & H' & P') Hnone s Hs. apply (in_map (at_size S)) in Hs.
    rewrite <- P', <- (packs_perm _ _ _ _ H _ _ H' (Permutation_refl _)), P in Hs.
    apply in_map_iff in Hs as (t & <- & Ht). auto.
  Qed.

  Lemma last_bin bin bins : forall before start start' rest rest',
    packs start bins (run A items before bins) rest ->
    packs start' (bins ++ [bin]) (run A items before (bins ++ [bin])) rest' -> Permutation start start' ->
    thrifty rest bin (A items (before ++ bins) bin) rest' /\
    cost (bins ++ [bin]) (run A items before (bins ++ [bin])) =
      cost bins (run A items before bins) + match A items (before ++ bins) bin with [] => 0 | _ => bin end.
  Proof.
    induction bins as [|first bins IH]; intros before start start' rest rest' H H' Hperm; cbn [app run cost] in *;
      inversion H' as [|? ? ? ? ? later' ? (P' & T') Hlater']; subst.
    - inversion H; inversion Hlater'; subst. rewrite app_nil_r. split; [|lia]. split; [now rewrite Hperm|exact T'].
    - inversion H as [|? ? ? ? ? later ? (P & _) Hlater]; subst.
      destruct (IH _ _ _ _ _ Hlater Hlater') as (T & C).
      + apply (Permutation_app_inv_l (A items before first)). now rewrite <- P, <- P'.
      + rewrite <- app_assoc in T, C. cbn [app] in T, C. split; [exact T|lia].
  Qed.

  Hypothesis Hvalid : valid (problem_at X S) A.

  Lemma one_bin bins left bin : holds bins left -> bin_ok X bin = true ->
    exists packed left', holds (bins ++ [at_size S bin]) left' /\ Permutation left (packed ++ left') /\
      worth (at_size S) packed <= at_size S bin /\
      (packed = [] /\ paid (bins ++ [at_size S bin]) = paid bins /\ none_fits (at_size S bin) left' \/
       packed <> [] /\ paid (bins ++ [at_size S bin]) = paid bins + at_size S bin).
  Proof.
    intros ((Hitems & Hbins) & Hin & rest & H & P) Hbin. apply (bin_ok_spec Hsuits) in Hbin.
    assert (Hallowed : allowed (problem_at X S) items (bins ++ [at_size S bin])).
    { split; [assumption|]. apply Forall_app. split; [assumption|]. repeat constructor; cbn; lia. }
    destruct (Hvalid _ _ Hallowed) as [rest' H'].
    destruct (last_bin _ _ _ _ _ _ _ H H' (Permutation_refl _)) as ((P' & Hfits & Hfull) & C). cbn [app] in *.
    rewrite P in P'. symmetry in P'. apply Permutation_map_inv in P' as (both & E & P').
    symmetry in E. apply map_eq_app in E as (packed & left' & -> & E & <-). rewrite <- E in *.
    exists packed, left'. split; [|split; [exact P'|split; [exact Hfits|]]].
    - split; [exact Hallowed|]. split; [|eauto]. intros s Hs. apply Hin. rewrite P'. auto with datatypes.
    - unfold paid. rewrite C. destruct packed; [left|right]; cbn [map]; repeat split; try lia; try discriminate.
      intros s Hs. rewrite Forall_map, Forall_forall in Hfull. apply Hfull in Hs. cbn in Hs. lia.
  Qed.

  Lemma one_batch bin : bin_ok X bin = true -> forall k bins left, holds bins left ->
    exists left' used, holds (bins ++ repeat (at_size S bin) k) left' /\ incl left' left /\ 0 <= used <= Z.of_nat k /\
      paid (bins ++ repeat (at_size S bin) k) = paid bins + used * at_size S bin /\
      (used = Z.of_nat k \/ none_fits (at_size S bin) left') /\
      Z.of_nat (length left') + used <= Z.of_nat (length left) /\
      forall price top, capped X fuel price (sizes X) bin top = true -> worth price left - worth price left' <= used * top.
  Proof.
    intros Hbin. induction k as [|k IH]; intros bins left Hholds; cbn [repeat].
    - exists left, 0. rewrite app_nil_r. split; [exact Hholds|]. repeat split; auto with datatypes; lia.
    - destruct (one_bin _ _ _ Hholds Hbin) as (packed & mid & Hmid & P & Hfits & Hcase).
      destruct (IH _ _ Hmid) as (left' & used & Hleft & Hin & Hused & Hpaid & Hall & Hlength & Hworth).
      rewrite <- app_assoc in Hleft, Hpaid. cbn [app] in Hleft, Hpaid.
      assert (Hsub : incl left' left) by (intros s Hs; rewrite P; auto with datatypes).
      pose proof (Permutation_length P) as L. rewrite app_length in L.
      destruct Hcase as [(-> & Hsame & Hnone)|(Hne & Hmore)].
      + exists left', used. split; [exact Hleft|]. repeat split; auto; try lia.
        * right. intros s Hs. auto.
        * intros price top Hcap. rewrite (worth_perm _ _ _ P). now apply Hworth.
      + exists left', (used + 1). split; [exact Hleft|]. repeat split; auto; try lia.
        * destruct Hall; [left; lia|now right].
        * destruct packed; [congruence|]. cbn [length] in L. lia.
        * intros price top Hcap. specialize (Hworth _ _ Hcap). rewrite (worth_perm _ _ _ P), worth_app.
          assert (Hsizes : incl packed (sizes X)) by (intros s Hs; apply Hholds; rewrite P; auto with datatypes).
          pose proof (capped_spec Hsuits _ _ _ _ _ Hcap packed Hne Hsizes Hsizes Hfits). lia.
  Qed.
End Online.
